select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    words(outcome) as outcome,
    coalesce(sum(record_count) filter (where state = 'on'), 0) as on_count,
    coalesce(sum(record_count) filter (where state = 'off'), 0) as off_count,
    sum(record_count) as all_count
from toggle_record_counts
group by all
