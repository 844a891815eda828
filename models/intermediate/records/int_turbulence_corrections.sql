{{ config(materialized='monthly') }}

with records as (
    select * from {{ ref('int_records_operating') }}
    where is_operating and turbulence_intensity > 0 and normalised_wind_speed_ms is not null
),

fitted as (
    select * from {{ ref('fitted_turbulence_tables') }}
    where corrections_kw is not null
),

looked_up as (
    select
        turbine_id,
        interval_start,
        {{ turbulence_correction_kw(
            'corrections_kw', 'normalised_wind_speed_ms', 'turbulence_intensity'
        ) }} as correction_kw
    from records
    inner join fitted using (turbine_id, month_start)
)

select * from looked_up
