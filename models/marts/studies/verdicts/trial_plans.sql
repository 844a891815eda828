with farm as (
    select count(distinct turbine_id) as turbine_count from {{ ref('int_turbine_hours') }}
)

select
    effect_pct,
    months,
    power,
    pair_count,
    2 * pair_count <= turbine_count as fits_farm,
    spread_pct,
    independent_trials,
    if(leans_on_prior, 'trials_and_prior', 'trials') as interval_basis,
    blade_repair_pair_count,
    blade_repair_spread_pct
from {{ ref('planned_trials') }}
cross join farm
order by effect_pct, months, power
