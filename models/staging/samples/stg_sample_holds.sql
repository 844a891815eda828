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

-- The last of a run of even intervals is needed too, since its last value may hold on.
needed as (
    select
        counts.turbine_id,
        counts.interval_start,
        list(distinct counts.signal) as signals
    from counts
    left join even as next_even
        on
            counts.turbine_id = next_even.turbine_id
            and counts.signal = next_even.signal
            and counts.interval_start + interval 10 minutes = next_even.interval_start
    where not counts.is_even or next_even.signal is null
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
    from one_value_a_row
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
),

weighted as (
    select
        *,
        {{ overlap_seconds('timestamp', 'held_until', 'interval_start') }} as seconds,
        signal in {{ direction_signals() }} as is_direction
    from held
),

summed as (
    select
        turbine_id,
        interval_start,
        signal,
        sum(seconds) as covered_seconds,
        count_if(seconds > 0 and timestamp >= interval_start)::bigint as sample_count,
        weighted_avg(if(is_direction, sin(radians(value)), value), seconds) as first_moment,
        weighted_avg(if(is_direction, cos(radians(value)), value * value), seconds)
            as second_moment,
        min(value) filter (where seconds > 0 and not is_direction) as minimum,
        max(value) filter (where seconds > 0 and not is_direction) as maximum,
        bool_or(next_at <= expires_at) as reaches_next_sample,
        bool_or(next_at = timestamp and {{ differ('value', 'next_value') }}) as has_conflict
    from weighted
    anti join even using (turbine_id, interval_start, signal)
    group by all
)

select * from summed
