-- Earlier results have no figure for blade repairs.
with plans as (
    select * from trial_plans
    union all by name
    select null::bigint as blade_repair_pair_count
    where false
)

select
    effect_pct,
    round(100 * power) as chance_pct,
    months,
    pair_count,
    2 * pair_count as turbine_count,
    if(fits_farm, 'Fits this farm', 'Needs more turbines') as fit,
    spread_pct,
    blade_repair_pair_count,
    if(interval_basis = 'trials', 'Trials on this farm', 'Trials and a stated prior') as basis
from plans
