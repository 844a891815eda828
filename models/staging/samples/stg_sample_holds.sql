{{ config(materialized='monthly', meta={'reach': {'margin_days': 2}}) }}
{#
    Time-weighted statistics for the signals and intervals whose samples are uneven: gaps,
    overlapping files, or values that are reported only when they change.
#}
{% set signals = sampled_signals() %}

with samples as (
    select * from {{ source('landing', 'scada_samples') }}
),

counts as (
    select * from {{ ref('stg_sample_counts') }}
),

even as (
    select * from counts
    where is_even
),

runs as (
    select * from {{ ref('stg_sample_runs') }}
),

needed as (
    select
        turbine_id,
        interval_start,
        list(distinct signal) as signals
    from counts
    anti join runs using (turbine_id, interval_start, signal)
    where needs_holding
    group by all
),

one_value_a_row as (
    select
        samples.turbine_id,
        samples.timestamp,
        samples.source_file,
        samples.source_line,
        unnest(list_filter(
            [
                {% for signal in signals %}
                    { 'signal': '{{ signal.name }}', 'value': {{ sample_value(signal) }} },
                {% endfor %}
                null::struct(signal varchar, value double)
            ],
            lambda one: one['value'] is not null and list_contains(needed.signals, one['signal'])
        ), recursive := true)
    from samples
    inner join needed
        on
            samples.turbine_id = needed.turbine_id
            and {{ interval_start('samples.timestamp') }} = needed.interval_start
),

-- Of a run, only the ends matter here: its start cuts off the value before, and its last holds on.
with_runs as (
    select * from one_value_a_row
    union all by name
    select
        turbine_id,
        signal,
        unnest([first_at, last_at]) as timestamp,
        unnest([null, last_value]) as value,
        unnest([0, 1]) as source_line,
        source_file
    from runs
),

-- Of values with one stamp, the last in this order holds; the others hold for no time.
followed as (
    select
        turbine_id,
        signal,
        timestamp,
        value,
        lead(timestamp) over in_order as next_at,
        lead(value) over in_order as next_value,
        timestamp + to_seconds({{ setting('sample_hold_limit_s') }}) as expires_at
    from with_runs
    window
        in_order as (partition by turbine_id, signal order by timestamp, source_file, source_line)
),

held as (
    select
        *,
        least(next_at, expires_at) as held_until,
        greatest(held_until, timestamp + interval 1 microsecond) as counted_until,
        {{ intervals_touched('timestamp', 'counted_until') }} as interval_start
    from followed
    where value is not null
),

weighted as (
    select
        *,
        {{ overlap_seconds('timestamp', 'held_until', 'interval_start') }} as seconds,
        signal in {{ direction_signals() }} as is_direction
    from held
),

parts as (
    select
        turbine_id,
        interval_start,
        signal,
        seconds,
        (seconds > 0 and timestamp >= interval_start)::bigint as sample_count,
        seconds * if(is_direction, sin(radians(value)), value) as first_sum,
        seconds * if(is_direction, cos(radians(value)), value * value) as second_sum,
        if(seconds > 0 and not is_direction, value, null) as minimum,
        if(seconds > 0 and not is_direction, value, null) as maximum,
        next_at <= expires_at as reaches_next_sample,
        next_at = timestamp and {{ differ('value', 'next_value') }} as has_conflict
    from weighted
    union all by name
    select
        * exclude (source_file, first_at, last_at, last_value, sample_count),
        sample_count - 1 as sample_count
    from runs
),

summed as (
    select
        turbine_id,
        interval_start,
        signal,
        sum(seconds) as covered_seconds,
        sum(sample_count)::bigint as sample_count,
        sum(first_sum) / nullif(covered_seconds, 0) as first_moment,
        sum(second_sum) / nullif(covered_seconds, 0) as second_moment,
        min(minimum) as minimum,
        max(maximum) as maximum,
        coalesce(bool_or(reaches_next_sample), false) as reaches_next_sample,
        coalesce(bool_or(has_conflict), false) as has_conflict
    from parts
    anti join even using (turbine_id, interval_start, signal)
    group by turbine_id, interval_start, signal
)

select * from summed
