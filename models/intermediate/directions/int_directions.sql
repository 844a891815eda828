with measured as (
    select * from {{ ref('int_directions_measured') }}
),

offsets as (
    select
        * exclude (offset_deg),
        offset_deg * round({{ setting('correct_directions') }}) as offset_deg,
        date_trunc('month', started_at) as month_start,
        lead(started_at, 1, timestamp '2100-01-01')
            over (partition by turbine_id, signal order by started_at) as ended_at
    from {{ ref('fitted_direction_offsets') }}
),

-- A month with too little running for a fit keeps the offset of the one before.
hourly_offsets as (
    select
        turbine_id,
        hour_start,
        any_value(offset_deg) filter (where signal = 'wind_direction_deg') as wind_offset_deg,
        any_value(offset_deg) filter (where signal = 'nacelle_direction_deg') as nacelle_offset_deg
    from (
        select
            *,
            unnest(range(
                started_at, least(ended_at, month_start + interval 2 years), interval 1 hour
            )) as hour_start
        from offsets
    )
    group by all
),

era5 as (
    select
        interval_start,
        wind_direction_deg as era5_direction_deg
    from {{ ref('int_era5_intervals') }}
),

corrected as (
    select
        measured.turbine_id,
        interval_start,
        is_direction_wrapped,
        yaw_error_deg,
        direction_deviation_deg,
        {{ compass_deg('usable_nacelle_deg - coalesce(nacelle_offset_deg, 0)') }}
            as nacelle_direction_deg,
        {{ compass_deg('usable_wind_deg - coalesce(wind_offset_deg, 0)') }} as wind_direction_deg,
        round(coalesce(wind_direction_deg, nacelle_direction_deg, era5_direction_deg))::integer
        % 360 as degree
    from measured
    left join era5 using (interval_start)
    left join hourly_offsets
        on
            measured.turbine_id = hourly_offsets.turbine_id
            and date_trunc('hour', measured.interval_start) = hourly_offsets.hour_start
)

select * from corrected
