{% set columns = [
    'wind_east_ms', 'wind_north_ms', 'temperature_k', 'dew_point_k', 'surface_pressure_pa',
    'sea_level_pressure_pa'
] %}

with hours as (
    select * from {{ ref('int_era5_hours') }}
),

intervals as (
    select distinct
        interval_start,
        interval_start + interval 5 minutes as middle
    from {{ ref('int_records') }}
),

spans as (
    select
        valid_time,
        lead(valid_time) over (order by valid_time) as next_time,
        hours as earlier,
        lead(hours) over (order by valid_time) as later
    from hours
),

placed as (
    select
        intervals.interval_start,
        spans.earlier,
        spans.later,
        epoch(spans.next_time - spans.valid_time) as span_seconds,
        epoch(intervals.middle - spans.valid_time) / span_seconds as progress
    from intervals
    asof inner join spans on intervals.middle >= spans.valid_time
),

interpolated as (
    select
        {% for column in columns %}
            earlier.{{ column }} + progress * (later.{{ column }} - earlier.{{ column }})
                as {{ column }},
        {% endfor %}
        interval_start
    from placed
    where span_seconds <= 3600 * {{ setting('max_era5_gap_hours') }}
)

select * from interpolated
