select
    turbine_id,
    performance_index,
    week_start,
    performance_pct,
    trend_pct,
    seasonal_pct,
    remainder_pct,
    fleet_relative_pct
from {{ ref('fitted_lifetimes') }}
order by turbine_id, performance_index, week_start
