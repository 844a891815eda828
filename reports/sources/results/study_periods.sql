select
    page_key(study_id) as study_key,
    turbine_id,
    words(period) as period,
    first_day,
    last_day,
    record_count,
    coalesce(nullif(array_to_string(controls, ', '), ''), 'None') as controls
from study_periods
