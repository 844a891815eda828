select * exclude (case_id) from {{ ref('int_case_estimates') }}
where study_id is not null
union all by name
select
    study_id,
    turbine_id,
    'toggle' as method,
    if(objection is null, 'ok', 'skipped') as status,
    objection as reason,
    uplift_pct,
    uplift_pct - verdict_margin_pct as lower_pct,
    uplift_pct + verdict_margin_pct as upper_pct,
    controls,
    if(objection is null, 'records', null) as resolution
from {{ ref('int_toggle_results') }}
where scope = 'turbine'
order by study_id, turbine_id, method
