select
    page_key(turbine_id) as turbine_key,
    performance_index as index_key,
    week_start,
    performance_pct,
    trend_pct,
    seasonal_pct,
    remainder_pct
from lifetime_weekly
