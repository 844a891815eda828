select
    page_key(turbine_id) as turbine_key,
    period,
    wind_speed_ms,
    power_kw
from power_curve_bins
qualify count(*) over (partition by turbine_id, period) >= 5
