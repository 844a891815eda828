{{ config(materialized='monthly') }}
{# Whole hours of normal operation, in which turbines are set against each other week by week. #}

with records as (
    select
        *,
        coalesce(wind_direction_deg, nacelle_direction_deg, mast_wind_direction_deg)
            as direction_deg
    from {{ ref('int_records_flagged') }}
    left join {{ ref('int_lifted_wakes') }} using (turbine_id, interval_start)
    left join {{ ref('int_limit_exposure') }} using (turbine_id, interval_start)
    where exclusion_reason is null
),

hours as (
    select
        turbine_id,
        date_trunc('hour', records.interval_start) as hour_start,
        avg(power_kw / rated_power_kw) as load,
        avg(part_load_power_kw / rated_power_kw) as part_load,
        if(count(normalised_wind_speed_ms) = 6, avg(normalised_wind_speed_ms), null) as wind_ms,
        avg({{ normalised_wind_speed_ms('mast_wind_speed_ms', 'air_density_kgm3') }})
            as mast_wind_ms,
        {{ circular_mean_deg(
            'sum(sin(radians(records.direction_deg)))', 'sum(cos(radians(records.direction_deg)))'
        ) }} as direction_deg,
        avg(shear_exponent) as shear_exponent,
        stddev_pop(wind_speed_ms) / nullif(avg(wind_speed_ms), 0) as gustiness,
        avg({{ frost_weight('air_temperature_c') }}) as hour_weight,
        coalesce(max(lifted_wake_as_test), 0) as lifted_wake,
        list_sort(list_distinct(flatten(list(limit_spans)))) as limit_spans
    from records
    group by all
    having count(*) = 6
)

select
    turbine_id,
    hour_start as interval_start,
    {% for column in [
        'load', 'part_load', 'wind_ms', 'mast_wind_ms', 'direction_deg', 'shear_exponent',
        'gustiness', 'hour_weight'
    ] %}
        {{ repeatable(column) }} as {{ column }},
    {% endfor %}
    lifted_wake,
    limit_spans
from hours
-- While a limit lasts, the hours that it could touch are of no use for any comparison.
where
    not coalesce(list_bool_or(list_transform(
        limit_spans,
        lambda span:
        hour_start::date between span['first_day'] and coalesce(span['last_day'], 'infinity')
    )), false)
order by turbine_id, hour_start
