{{ config(materialized='monthly') }}
{#
    Where one file gives a signal in every row of an interval, all such signals share their weights,
    so one sort of the rows serves them. The last row is left out: how long it holds depends on what
    follows, which is for `stg_sample_holds`.
#}
{% set signals = sampled_signals() %}

with samples as (
    select * from {{ source('landing', 'scada_samples') }}
),

counts as (
    select * from {{ ref('stg_sample_counts') }}
),

wanted as (
    select
        row_number() over () as run_id,
        *
    from (
        select distinct
            turbine_id,
            source_file,
            interval_start
        from counts
        where needs_holding and is_whole
    )
),

weighted as (
    select
        wanted.run_id,
        samples.* exclude (turbine_id, source_file, source_line),
        lead(epoch_us(timestamp)) over (partition by wanted.run_id order by timestamp)
        - epoch_us(timestamp) as gap_us,
        if(gap_us is null, 0, least(gap_us / 1e6, {{ setting('sample_hold_limit_s') }})) as seconds
    from samples
    inner join wanted
        on
            samples.turbine_id = wanted.turbine_id
            and samples.source_file = wanted.source_file
            and epoch_us(samples.timestamp) // 600000000
            = epoch_us(wanted.interval_start) // 600000000
),

summed as (
    select
        run_id,
        min(timestamp) as first_at,
        max(timestamp) as last_at,
        sum(seconds) as seconds,
        [
            {% for signal in signals %}
                {{ weighted_sample_statistics(signal) }},
            {% endfor %}
            null::struct(signal varchar, first_sum double, second_sum double, last_value double)
        ] as statistics
    from weighted
    group by run_id
    having coalesce(min(gap_us), 1) > 0
),

per_signal as (
    select
        * exclude (run_id, statistics),
        unnest(statistics, recursive := true)  -- noqa: AL03
    from summed
    inner join wanted using (run_id)
)

select
    per_signal.*,
    counts.sample_count,
    counts.minimum,
    counts.maximum
from per_signal
inner join counts using (turbine_id, source_file, interval_start, signal)
where counts.needs_holding and counts.is_whole
