{{ config(materialized='monthly') }}
{#
    A signal's samples in one interval, where one file gives them all. Signals that fill every row
    share their weights, so one sort serves them; any other gets a narrow sort of its own. The last
    sample is left out: how long it holds depends on what follows, which is for `stg_sample_holds`.
#}
{% set signals = sampled_signals() %}
{% set sorts = [signals] + signals | batch(1) | list %}

with samples as not materialized (
    select * from {{ source('landing', 'scada_samples') }}
),

counts as (
    select
        *,
        if(is_whole, '', signal) as sorted_by
    from {{ ref('stg_sample_counts') }}
    where needs_holding and has_one_file
),

wanted as materialized (
    select
        row_number() over () as run_id,
        *
    from (
        select distinct
            turbine_id,
            source_file,
            interval_start,
            sorted_by
        from counts
    )
),

summed as (
    {% for together in sorts %}
        select
            run_id,
            min(timestamp) as first_at,
            max(timestamp) as last_at,
            sum(seconds) as seconds,
            [
                {% for signal in together %}
                    {{ weighted_sample_statistics(signal) }},
                {% endfor %}
                null::struct(signal varchar, first_sum double, second_sum double, last_value double)
            ] as statistics
        from (
            select
                wanted.run_id,
                samples.* exclude (turbine_id, source_file, source_line),
                lead(epoch_us(timestamp)) over (partition by wanted.run_id order by timestamp)
                - epoch_us(timestamp) as gap_us,
                if(gap_us is null, 0, least(gap_us / 1e6, {{ setting('sample_hold_limit_s') }}))
                    as seconds
            from samples
            inner join wanted
                on
                    samples.turbine_id = wanted.turbine_id
                    and samples.source_file = wanted.source_file
                    and epoch_us(samples.timestamp) // 600000000
                    = epoch_us(wanted.interval_start) // 600000000
            {% if loop.first %}
                where wanted.sorted_by = ''
            {% else %}
                where
                    wanted.sorted_by = '{{ together[0].name }}'
                    and {{ sample_value(together[0]) }} is not null
            {% endif %}
        )
        group by run_id
        having coalesce(min(gap_us), 1) > 0
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

per_signal as (
    select
        * exclude (run_id, statistics),
        unnest(statistics, recursive := true)  -- noqa: AL03
    from summed
    inner join wanted using (run_id)
)

select
    per_signal.* exclude (sorted_by),
    counts.sample_count,
    counts.minimum,
    counts.maximum
from per_signal
inner join counts using (turbine_id, source_file, interval_start, signal, sorted_by)
