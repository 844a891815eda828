select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    control_id,
    words(method) as method,
    uplift_pct,
    interval_text(lower_pct, upper_pct) as interval_text,
    reason
from pair_estimates
