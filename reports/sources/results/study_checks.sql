select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    words(check_name) as check_name,
    words(status) as outcome,
    message || coalesce(format(' The limit is {:.1f} {}.', allowed, unit), '') as finding
from study_checks
