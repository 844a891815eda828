select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    first_day as on_day,
    'The period after begins' as kind,
    first_day::varchar as what
from study_periods
where period = 'after'
union all
select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    on_day,
    'Change found' as kind,
    format('{}, {}: {:+.1f} %', coalesce(jumped_turbine_id, 'The mast'), state, size_pct) as what
from study_jumps
