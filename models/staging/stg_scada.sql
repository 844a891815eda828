{{ config(materialized='view') }}

with records as (
    select
        * exclude (timestamp),
        timestamp as interval_start
    from {{ source('landing', 'scada') }}
),

from_samples as (
    select * from {{ ref('stg_sample_intervals') }}
),

turbines as (
    select * from {{ ref('stg_turbines') }}
),

combined as (
    select * from records
    union all by name
    select * from from_samples
),

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

shifted as (
    select
        combined.* exclude (interval_start),
        combined.interval_start + to_minutes(coalesce(shifts.minutes, 0)) as interval_start,
        turbines.rated_power_kw,
        2 * combined.power_setpoint_kw + 10 as twice_setpoint_kw,
        2 * turbines.rated_power_kw as twice_rated_power_kw
    from combined
    inner join turbines using (turbine_id)
    left join shifts
        on
            combined.turbine_id = shifts.turbine_id
            and combined.interval_start >= shifts.started_at
            and combined.interval_start < shifts.ended_at
)

select * from shifted
