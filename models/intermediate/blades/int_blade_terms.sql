{# What the plan needs of each turbine beside its weeks. #}

{# A judgement, where farm.yml has no cost for one: a drone's visit against a crew's. #}
{% set inspection_share = 0.03 %}

with farm as (
    select
        *,
        map_from_entries(costs_per_turbine) as costs,
        coalesce(costs['blade_repair'], costs['lep_and_blade_repair']) as work_cost,
        greatest(
            coalesce(
                date_diff('day', whole_weeks_ended_at, end_of_life) / 365.25, remaining_years
            ),
            0
        ) as years_left
    from {{ ref('farm_details') }}
    cross join {{ ref('int_whole_weeks') }}
),

losses as (
    select
        turbine_id,
        bool_or(likely_cause = 'aerodynamic') as is_diagnosed
    from {{ ref('fitted_changes') }}
    where ended_at is null and change_pct < 0 and 'aerodynamic' in possible_causes
    group by turbine_id
),

-- In whole MWh, so that a new day seldom makes a new plan.
energy as (
    select
        turbine_id,
        round(part_load_mwh) as part_load_mwh,
        round(whole_mwh) as whole_mwh
    from {{ ref('int_part_load_energy') }}
)

select
    turbine_id,
    part_load_mwh,
    part_load_mwh / nullif(whole_mwh, 0) as part_load_share,
    currency,
    price_per_mwh,
    price_per_mwh * part_load_mwh / 100 as value_per_pct,
    work_cost + price_per_mwh * whole_mwh * repair_days / 365.25 as repair_cost,
    coalesce(costs['blade_inspection'], {{ inspection_share }} * work_cost) as inspection_cost,
    discount_rate_pct,
    years_left as remaining_years,
    coalesce(losses.is_diagnosed, false) as is_diagnosed,
    losses.turbine_id is not null
    or turbine_id in (select looks.turbine_id from {{ ref('int_looks') }} as looks) as is_suspect
from {{ ref('stg_turbines') }}
left join losses using (turbine_id)
left join energy using (turbine_id)
cross join farm
