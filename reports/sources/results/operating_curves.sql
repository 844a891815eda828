select
    page_key(turbine_id) as turbine_key,
    period,
    binned_by,
    wind_speed_ms,
    power_kw,
    pitch_deg,
    coalesce(rotor_speed_rpm, generator_speed_rpm) as speed_rpm
from operating_curve_bins
qualify sum(record_count) over (partition by turbine_id, period, binned_by) >= 1000
