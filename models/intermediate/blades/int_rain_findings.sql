{# A judgement: a few days without rain data, as at the end of a download, are worth no finding. #}
{% set max_rainless_share = 0.05 %}

with days as (
    select * from {{ ref('int_rain_days') }}
),

rainless as (
    select
        'missing_rain' as kind,
        if(sum(covered_count) = 0, null, min(on_day) filter (where rainless_count > 0))::timestamp
            as started_at,
        if(
            sum(covered_count) = 0,
            'There is no rain data, so rain_exposure is empty of values. ',
            format(
                '{:.0f} % of the records have no rain data, and add nothing to rain_exposure. ',
                100 * sum(rainless_count) / sum(record_count)
            )
        )
        || 'Add ERA5''s tp, which `bladewatch era5` downloads, or a mast''s rain_mm.' as message
    from days
    having sum(rainless_count) > {{ max_rainless_share }} * sum(record_count)
),

stated as (
    select
        turbine_id,
        min(on_day)::timestamp as started_at,
        count(distinct month_start) as month_count,
        count(*) over () = (select count(distinct own.turbine_id) from days as own) as is_farm_wide
    from days
    where tip_speed_source = 'stated' and covered_count > 0
    group by turbine_id
),

-- What every turbine lacks is said once, of the farm.
stated_once as (
    select
        if(is_farm_wide, null, turbine_id) as turbine_id,
        min(started_at) as started_at,
        max(month_count) as month_count
    from stated
    group by all
),

stated_tip_speeds as (
    select
        turbine_id,
        'stated_tip_speed' as kind,
        started_at,
        format(
            'For lack of rotor_speed_rpm or rotor_diameter_m in {}, rain_exposure takes a tip '
            || 'speed of {:g} m/s while a turbine produces. Give both, or set '
            || 'default_tip_speed_ms.',
            {{ counted('month_count', 'month') }},
            {{ setting('default_tip_speed_ms') }}
        ) as message
    from stated_once
),

doubted_gauges as (
    select
        'doubtful_rain_gauge' as kind,
        min(interval_start) as started_at,
        format(
            'The {}mast''s rain is not used in {}: {}.',
            ltrim(mast_id || ' '),
            {{ counted("count(distinct date_trunc('month', interval_start))", 'month') }},
            doubt
        ) as message
    from {{ ref('int_gauge_rain') }}
    where doubt is not null
    group by mast_id, doubt
)

select * from stated_tip_speeds
union all by name
select * from rainless
union all by name
select * from doubted_gauges
