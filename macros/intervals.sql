{# The start of the 10 minutes in which a time lies. #}
{% macro interval_start(time) -%}
    time_bucket(interval 10 minutes, {{ time }})
{%- endmacro %}


{# One row for each interval that a span touches. #}
{% macro intervals_touched(started_at, ended_at) -%}
    unnest(range({{ interval_start(started_at) }}, {{ ended_at }}, interval 10 minutes))
{%- endmacro %}


{% macro overlap_seconds(started_at, ended_at, interval_start) -%}
    epoch(
        least({{ ended_at }}, {{ interval_start }} + interval 10 minutes)
        - greatest({{ started_at }}, {{ interval_start }})
    )
{%- endmacro %}


{#
    Per turbine and interval, the seconds that `spans` (turbine_id, started_at, ended_at) cover.
    Time under several spans counts once. Spans are cut to the time for which a turbine has data.
#}
{% macro seconds_covered(spans) -%}
    with recorded as (
        select
            turbine_id,
            min(interval_start) as first_at,
            max(interval_start) + interval 10 minutes as last_at
        from {{ ref('int_scada_merged') }}
        group by turbine_id
    ),

    not_yet_covered as (
        select
            turbine_id,
            greatest(
                started_at,
                first_at,
                max(ended_at) over (
                    partition by turbine_id order by started_at, ended_at
                    rows between unbounded preceding and 1 preceding
                )
            ) as from_at,
            least(ended_at, last_at) as to_at
        from {{ spans }}
        inner join recorded using (turbine_id)
    )

    select
        turbine_id,
        interval_start,
        ceil(round(sum({{ overlap_seconds('from_at', 'to_at', 'interval_start') }}), 6))::integer as seconds
    from (
        select *, {{ intervals_touched('from_at', 'to_at') }} as interval_start
        from not_yet_covered
        where to_at > from_at
    )
    group by all
{%- endmacro %}
