-- depends_on: {{ ref('preparation_checks') }}
{{ config(materialized='monthly') }}

{#
    A judgement. The stated tip speed does far more damage than a rotor's usual one, so it fills no
    gaps in a month that has the rotor's speed for this share of its producing records.
#}
{% set min_measured_share = 0.5 %}

with gauges as (
    select
        interval_start,
        {{ exact_avg('rain_mmh') }} as gauge_mmh
    from {{ ref('int_gauge_rain') }}
    where doubt is null
    group by interval_start
),

era5_rain as (
    select
        interval_start,
        rain_mmh as era5_mmh
    from {{ ref('int_era5_rain') }}
),

era5_wind as (
    select
        interval_start,
        wind_speed_ms as era5_wind_ms
    from {{ ref('int_era5_intervals') }}
),

diameters as (
    select
        turbine_id,
        rotor_diameter_m
    from {{ ref('stg_turbines') }}
),

records as (
    select
        turbine_id,
        interval_start,
        month_start,
        power_kw > {{ setting('idle_power_kw') }} as is_producing,
        -- A rotor that produces is turning, whatever its sensor says.
        case
            when rotor_speed_rpm > 0 then rotor_speed_rpm * pi() * rotor_diameter_m / 60
            when not is_producing then 0
        end as measured_tip_ms,
        rotor_speed_rpm is not null and rotor_diameter_m is not null as has_speed,
        coalesce(wind_speed_ms, era5_wind_ms, 0) as wind_ms,
        gauge_mmh is not null as is_gauged,
        coalesce(gauge_mmh, era5_mmh)
        * if(air_temperature_c < {{ setting('snow_temperature_c') }}, 0, 1) as rain_mmh
    from {{ ref('int_records_operating') }}
    inner join diameters using (turbine_id)
    left join gauges using (interval_start)
    left join era5_rain using (interval_start)
    left join era5_wind using (interval_start)
    where not is_before_commissioning
),

months as (
    select
        turbine_id,
        month_start,
        case
            when count(is_producing) + count(measured_tip_ms) = 0 then null
            when
                coalesce(
                    avg((measured_tip_ms is not null)::integer) filter (where is_producing)
                    >= {{ min_measured_share }},
                    bool_or(has_speed)
                )
                then 'rotor_speed'
            else 'stated'
        end as tip_speed_source
    from records
    group by turbine_id, month_start
),

met as (
    select
        *,
        if(
            tip_speed_source = 'rotor_speed',
            measured_tip_ms,
            is_producing::integer * {{ setting('default_tip_speed_ms') }}
        ) as tip_ms,
        rain_mmh is not null and tip_ms is not null as is_covered,
        {{ impingement_m('rain_mmh', 'tip_ms', 600) }} as met_m
    from records
    inner join months using (turbine_id, month_start)
)

-- Sums in order of time give the same bits in every build.
select
    turbine_id,
    month_start,
    interval_start::date as on_day,
    tip_speed_source,
    count(is_producing) as record_count,
    count(is_producing) filter (where rain_mmh is null) as rainless_count,
    count(*) filter (where is_covered) as covered_count,
    count(*) filter (where is_covered and is_gauged) as gauged_count,
    {{ exact_sum('if(is_covered, rain_mmh, 0)') }} / 6 as rain_mm,
    coalesce(sum(met_m order by interval_start) filter (where met_m > 0), 0) as impingement_m,
    coalesce(sum(
        met_m / {{ impingement_to_erosion_m(impact_speed_ms('wind_ms', 'tip_ms')) }}
        order by interval_start
    ) filter (where met_m > 0), 0) as damage
from met
group by all
