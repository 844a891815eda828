{# What a chart can detect varies with the season, so it is stated over all of them. #}
{% set recent_years = 1 %}
{# A judgement: a long repair or a calm spell should not read as a watch that has lapsed. #}
{% set lapse_weeks = 13 %}
{# With only one neighbour, its change cannot be told from this turbine's. #}
{% set min_neighbours = 2 %}
{% set min_neighbours_in_words = 'two' %}
{# As SEASON_WEEKS of the weekly model. #}
{% set season_weeks = 13 %}

with charts as (
    select
        turbine_id,
        min(week_start) as first_charted_week,
        max(week_start) + interval 7 days as watched_until,
        median(detectable_pct) filter (where is_recent) as detectable_pct
    from (
        select
            *,
            week_start
            > max(week_start) over (partition by turbine_id) - interval {{ recent_years }} year
                as is_recent
        from {{ ref('int_charts') }}
        where change_pct is not null
    )
    group by turbine_id
),

residuals as (
    select
        turbine_id,
        list(distinct signal order by signal) as signals,
        coalesce(max(neighbour_count) filter (where signal like '%power'), 0) as neighbour_count
    from {{ ref('fitted_weekly_residuals') }}
    group by turbine_id
),

published as (
    select distinct
        turbine_id,
        true as has_ewma_chart
    from {{ ref('fitted_ewma_charts') }}
),

starts as (
    select
        * exclude (watched_from),
        len(nearest_ids) >= {{ min_neighbours }} and modelled_from < int_watches.watched_from
            as is_first_season,
        if(
            is_first_season,
            date_trunc('week', modelled_from + interval {{ season_weeks }} weeks),
            int_watches.watched_from
        ) as expected_from
    from {{ ref('int_watches') }}
),

watches as (
    select
        turbine_id,
        case
            when watched_until is null then 'skipped'
            when watched_until < whole_weeks_ended_at - interval {{ lapse_weeks }} weeks
                then 'lapsed'
            else 'ok'
        end as status,
        case
            when status = 'ok' then null
            when status = 'lapsed'
                then format('It or its neighbours have too few data from {}.', watched_until::date)
            when expected_from is null then 'It has no records in normal operation.'
            when expected_from >= whole_weeks_ended_at
                then format(
                    'Its reference period lasts until {}.{}',
                    expected_from::date,
                    if(is_first_season, '', ' The setting reference_days shortens it.')
                )
            when
                'power' not in coalesce(signals, [])
                and coalesce(neighbour_count, 0) < {{ min_neighbours }}
                then
                    'It needs wind_speed_ms or {{ min_neighbours_in_words }} neighbours, in its '
                    || 'reference period too.'
            else 'It has too few weeks of normal operation, in or after its reference period.'
        end as reason,
        reference_started_at,
        least(first_charted_week, expected_from) as watched_from,
        watched_until,
        coalesce(neighbour_count, 0) as neighbour_count,
        coalesce(signals, []) as signals,
        detectable_pct,
        coalesce(has_ewma_chart, false) as has_ewma_chart
    from {{ ref('stg_turbines') }}
    left join starts using (turbine_id)
    left join charts using (turbine_id)
    left join residuals using (turbine_id)
    left join published using (turbine_id)
)

select * from watches
order by turbine_id
