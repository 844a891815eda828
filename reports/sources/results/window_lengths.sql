select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    words(method) as method,
    months,
    own_change_pct,
    lower_pct,
    upper_pct
from window_sensitivity
where status = 'ok'
