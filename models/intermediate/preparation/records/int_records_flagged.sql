{{ config(materialized='monthly') }}

with records as (
    select
        * exclude (
            power_kw, wind_speed_ms, pitch_deg, rotor_speed_rpm, wind_direction_deg,
            nacelle_direction_deg
        ),
        wind_direction_deg as measured_wind_direction_deg,
        nacelle_direction_deg as measured_nacelle_direction_deg
    from {{ ref('int_records') }}
),

operating as (
    select
        * exclude (capped_kw, limit_id, allows_running) replace (
            is_curtailment_inferred
            or (limit_id is not null and not (is_curtailment_logged or is_idling or is_missing))
                as is_curtailment_inferred,
            -- A flat top is no fault of the meter.
            is_stuck and (limit_id is null or list_contains(stuck_signals, 'wind_speed_ms'))
                as is_stuck
        ),
        site_density_kgm3 / air_density_kgm3 as density_factor,
        {{ icing_block_start('interval_start') }} as block_start,
        round(100 * normalised_wind_speed_ms)::bigint as wind_speed_cms
    from {{ ref('int_records_operating') }}
    left join {{ ref('int_limit_intervals') }} using (turbine_id, interval_start)
),

rotors as (
    select
        turbine_id,
        rotor_diameter_m
    from {{ ref('stg_turbines') }}
),

mast as (
    select
        interval_start,
        wind_speed_ms as mast_wind_speed_ms,
        wind_direction_deg as mast_wind_direction_deg,
        turbulence_intensity as mast_turbulence_intensity,
        shear_exponent as mast_shear
    from {{ ref('int_mast_wind') }}
),

era5 as (
    select
        interval_start,
        log10(nullif(wind_speed_ms, 0) / nullif(low_wind_speed_ms, 0)) as era5_shear
    from {{ ref('int_era5_intervals') }}
),

icing as (
    select
        *,
        true as is_iced
    from {{ ref('int_icing_blocks') }}
),

outliers as (
    select
        *,
        true as is_apart
    from {{ ref('fitted_outliers') }}
),

toggled as (
    select
        *,
        true as is_switched
    from {{ ref('int_toggled_intervals') }}
),

joined as (
    select * from operating
    inner join records using (turbine_id, interval_start)
    inner join rotors using (turbine_id)
    inner join {{ ref('int_directions') }} using (turbine_id, interval_start)
    left join {{ ref('int_wake_degrees') }} using (turbine_id, degree)
    left join {{ ref('int_stopped_wakes') }} using (turbine_id, interval_start)
    left join {{ ref('int_reference_curves') }} using (turbine_id, wind_speed_cms)
    left join {{ ref('int_turbulence_corrections') }} using (turbine_id, interval_start)
    left join outliers using (turbine_id, interval_start)
    left join toggled using (turbine_id, interval_start)
    left join icing using (turbine_id, block_start)
    left join mast using (interval_start)
    left join era5 using (interval_start)
),

derived as (
    select
        *,
        power_kw + coalesce(correction_kw, 0) as turbulence_normalised_power_kw,
        {{ density_adjusted_power_kw('power_kw', 'rated_power_kw', 'density_factor') }}
            as density_adjusted_power_kw,
        {{ part_load_power_kw('power_kw', 'rated_power_kw') }} as part_load_power_kw,
        {{ calendar_block('interval_start') }} as block,
        rotor_speed_rpm * pi() * rotor_diameter_m / 60 / nullif(wind_speed_ms, 0)
            as tip_speed_ratio,
        coalesce(mast_shear, era5_shear) as shear_exponent,
        case when mast_shear is not null then 'mast' when era5_shear is not null then 'era5' end
            as shear_source,
        is_iced is not null as is_icing,
        is_apart is not null as is_outlier,
        is_switched is not null as is_toggled,
        stuck_signals is not null as is_signal_stuck,
        coalesce(len(waking_turbines) > 0, false) as is_disturbed_sector,
        coalesce(len(waking_turbines) > coalesce(len(stopped_waking_turbines), 0), false)
            as is_waked,
        coalesce(abs(yaw_error_deg) > {{ setting('max_yaw_error_deg') }}, false)
            as is_yaw_misaligned,
        coalesce(
            abs(wind_speed_ms - mast_wind_speed_ms) > {{ setting('max_mast_difference_ms') }}, false
        ) as is_far_from_mast,
        coalesce(
            100 * abs(power_kw - reference_power_kw) / rated_power_kw
            > {{ setting('max_reference_difference_pct') }},
            false
        ) as is_far_from_reference
    from joined
),

with_reason as (
    select
        * exclude (
            block_start, wind_speed_cms, degree, rotor_diameter_m, correction_kw, mast_shear,
            era5_shear, is_iced, is_apart, is_switched, is_operating, clock_wind_ms,
            site_density_kgm3
        ),
        case
            {% for reason in flag_rules(only_for_every_method=true) %}
                when is_{{ reason }} then '{{ reason }}'
            {% endfor %}
        end as exclusion_reason
    from derived
)

select * from with_reason
order by turbine_id, interval_start
