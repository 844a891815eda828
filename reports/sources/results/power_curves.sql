select
    page_key(turbine_id) as turbine_key,
    period,
    wind_speed_ms,
    power_kw
from power_curve_bins
-- A few days of a new year would pass for a shifted curve.
qualify sum(record_count) over (partition by turbine_id, period) >= 1000
