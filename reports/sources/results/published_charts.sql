select
    page_key(turbine_id) as turbine_key,
    signal as signal_key,
    words(signal) as signal,
    day_start,
    ewma,
    -control_limit as lower_limit,
    control_limit as upper_limit,
    detected_at is not null as is_detection
from ewma_charts
