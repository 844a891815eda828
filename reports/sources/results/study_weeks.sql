select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    week_start,
    own_curve_pct,
    neighbours_pct
from study_weeks
where period <> 'earlier'
