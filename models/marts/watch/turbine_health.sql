select
    turbine_id,
    week_start,
    level_pct,
    lower_pct,
    upper_pct,
    loss_probability,
    known_level_pct,
    known_lower_pct,
    known_upper_pct,
    known_loss_probability,
    is_worth_a_look,
    own_curve_pct,
    neighbours_pct,
    neighbour_count
from {{ ref('fitted_health') }}
order by turbine_id, week_start
