-- depends_on: {{ ref('preparation_checks') }}
{{ config(materialized='view') }}
{# The three signals of Gertsen (2021, section 6.1), on the records that the thesis keeps. #}

with records as not materialized (
    select
        *,
        if(uses_generator_speed, generator_speed_rpm, rotor_speed_rpm) as speed_rpm
    from {{ ref('int_records_flagged') }}
    inner join {{ ref('int_reference_periods') }} using (turbine_id)
    inner join {{ ref('int_chart_sectors') }} using (turbine_id)
    where
        exclusion_reason is null and normalised_wind_speed_ms is not null
        and not ((uses_free_sectors and is_disturbed_sector) or is_yaw_misaligned or is_outlier)
),

long as (
    {% for signal, column in [
        ('power', 'turbulence_normalised_power_kw'),
        ('rotor_speed', 'speed_rpm'),
        ('pitch', 'pitch_deg')
    ] %}
        select
            turbine_id,
            '{{ signal }}' as signal,
            interval_start,
            interval_start < reference_ended_at as is_reference,
            normalised_wind_speed_ms as wind_ms,
            {{ bin_centre('normalised_wind_speed_ms', wind_bin_width_ms()) }} as bin_ms,
            power_kw / rated_power_kw as load,
            pitch_deg - fine_pitch_deg as pitched_deg,
            {{ column }} as signal_value
        from records
        where {{ column }} is not null
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select * from long
