select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    control_id,
    yes_or_no(is_control) as used,
    distance_m,
    power_correlation,
    reason
from study_controls
