-- depends_on: {{ ref('staging_checks') }}
{% set signals = measured_signals('mast') %}

with mast as (
    select * from {{ ref('stg_mast') }}
),

hubs as (
    select median(hub_height_m) as hub_height_m from {{ ref('stg_turbines') }}
),

cleaned as (
    select
        {{ plausible_columns(signals) }}
        mast_id,
        interval_start
    from mast
),

levels as (
    select
        interval_start,
        mast_id,
        height_m,
        avg(wind_speed_ms) as level_ms,
        avg(coalesce(turbulence_intensity, wind_speed_std_ms / nullif(wind_speed_ms, 0)))
            as level_turbulence,
        avg(shear_exponent) as stated_shear
    from cleaned
    group by all
),

-- Wind and turbulence come from the level nearest the hub; shear is the slope over all levels.
masts as (
    select
        interval_start,
        arg_min(level_ms, (abs(height_m - hub_height_m), -height_m)) as mast_ms,
        arg_min(level_turbulence, (abs(height_m - hub_height_m), -height_m)) as mast_turbulence,
        coalesce(
            avg(stated_shear),
            regr_slope(ln(nullif(level_ms, 0)), ln(nullif(height_m, 0)))
        ) as mast_shear
    from levels
    cross join hubs
    group by interval_start, mast_id
),

averaged as (
    select
        interval_start,
        avg(mast_ms) as wind_speed_ms,
        avg(mast_turbulence) as turbulence_intensity,
        avg(mast_shear) filter (where isfinite(mast_shear)) as shear_exponent
    from masts
    group by interval_start
)

select * from averaged
