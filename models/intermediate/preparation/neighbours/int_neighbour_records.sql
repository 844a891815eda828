{{ config(materialized='monthly') }}

with records as (
    select * from {{ ref('int_records_flagged') }}
    where exclusion_reason is null
),

narrowed as (
    select
        turbine_id,
        interval_start,
        block,
        exclusion_reason,
        power_kw,
        part_load_power_kw,
        rated_power_kw,
        pitch_deg,
        coalesce(wind_direction_deg, nacelle_direction_deg, mast_wind_direction_deg)
            as direction_deg,
        coalesce(
            normalised_wind_speed_ms,
            {{ normalised_wind_speed_ms('mast_wind_speed_ms', 'air_density_kgm3') }}
        ) as reference_wind_ms,
        air_temperature_c,
        turbulence_intensity,
        shear_exponent,
        coalesce(lifted.lifted_wake_as_test, 0) as lifted_wake_as_test,
        coalesce(lifted.lifted_wake_as_control, 0) as lifted_wake_as_control,
        exposure.limit_spans
    from records
    left join {{ ref('int_lifted_wakes') }} as lifted using (turbine_id, interval_start)
    left join {{ ref('int_limit_exposure') }} as exposure using (turbine_id, interval_start)
)

select * from narrowed
order by turbine_id, interval_start
