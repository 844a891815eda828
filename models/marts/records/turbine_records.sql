-- depends_on: {{ ref('preparation_checks') }}
{{ config(materialized='view') }}

select
    turbine_id,
    interval_start,
    power_kw,
    power_std_kw,
    power_min_kw,
    power_max_kw,
    power_setpoint_kw,
    wind_speed_ms,
    wind_speed_std_ms,
    wind_speed_min_ms,
    wind_speed_max_ms,
    normalised_wind_speed_ms,
    wind_direction_deg,
    wind_direction_std_deg,
    nacelle_direction_deg,
    vane_deg,
    pitch_deg,
    rotor_speed_rpm,
    generator_speed_rpm,
    temperature_c,
    gearbox_oil_temperature_c,
    gearbox_bearing_temperature_c,
    generator_bearing_temperature_c,
    state,
    air_temperature_c,
    humidity_pct,
    air_density_kgm3,
    air_density_source,
    alarm_seconds,
    exclusion_reason,
    {% for reason in exclusion_reasons() %}
        is_{{ reason }},
    {% endfor %}
    sample_count,
    source_file,
    source_line
from {{ ref('int_records_flagged') }}
