select
    effect_pct,
    round(100 * power) as chance_pct,
    months,
    pair_count,
    2 * pair_count as turbine_count,
    if(fits_farm, 'Fits this farm', 'Needs more turbines') as fit,
    spread_pct,
    if(interval_basis = 'trials', 'Trials on this farm', 'Trials and a stated prior') as basis
from trial_plans
