select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    words(method) as method,
    method = 'verdict' as is_verdict,
    trial_turbine_id,
    uplift_pct
from no_change_trials
where unplanted_trial_id is null and uplift_pct is not null
