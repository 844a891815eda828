{% set intervals_per_day = 144 %}

with days as (
    select * from {{ ref('int_rain_days') }}
),

renewals as (
    select distinct
        turbine_id,
        last_day as last_blade_work_on
    from {{ ref('int_lasting_work') }}
    where restores_blades
),

dated as (
    select
        days.*,
        last_blade_work_on,
        coalesce(last_blade_work_on + 1, min(on_day) over (partition by days.turbine_id))
            as summed_from,
        (on_day >= summed_from)::integer as counts
    from days
    asof left join renewals
        on days.turbine_id = renewals.turbine_id and days.on_day >= renewals.last_blade_work_on
),

running as (
    select
        *,
        sum(counts * impingement_m) over since_work as impingement_since_work_m,
        sum(counts * damage) over since_work as damage_since_work,
        sum(counts * covered_count) over since_work as covered_since_work
    from dated
    window since_work as (partition by turbine_id, last_blade_work_on order by on_day)
),

month_ends as (
    select
        turbine_id,
        month_start,
        tip_speed_source,
        last_blade_work_on,
        summed_from,
        on_day + 1 - summed_from as summed_days,
        covered_since_work > 0 or summed_days = 0 as is_known_since_work,
        impingement_since_work_m,
        damage_since_work,
        covered_since_work
    from running
    qualify on_day = max(on_day) over (partition by turbine_id, month_start)
),

months as (
    select
        turbine_id,
        month_start,
        sum(covered_count) as covered_count,
        sum(gauged_count) as gauged_count,
        {{ exact_sum('rain_mm') }} as rain_mm,
        sum(impingement_m order by on_day) as impingement_m,
        sum(damage order by on_day) as damage
    from days
    group by turbine_id, month_start
)

select
    turbine_id,
    month_start,
    if(covered_count > 0, rain_mm, null) as rain_mm,
    if(covered_count > 0, impingement_m, null) as impingement_m,
    if(covered_count > 0, damage, null) as damage,
    100 * covered_count / ({{ intervals_per_day }} * day(last_day(month_start))) as coverage_pct,
    case
        when covered_count = 0 then 'none'
        when gauged_count = 0 then 'era5'
        when gauged_count = covered_count then 'mast'
        else 'mast_and_era5'
    end as rain_source,
    tip_speed_source,
    last_blade_work_on,
    summed_from,
    if(is_known_since_work, impingement_since_work_m, null) as impingement_since_work_m,
    if(is_known_since_work, damage_since_work, null) as damage_since_work,
    100 * covered_since_work / nullif({{ intervals_per_day }} * summed_days, 0)
        as coverage_since_work_pct
from months
inner join month_ends using (turbine_id, month_start)
order by turbine_id, month_start
