select
    cases.study_id,
    cases.turbine_id,
    jumps.turbine_id as jumped_turbine_id,
    jumps.on_day,
    jumps.state,
    jumps.size_pct
from {{ ref('int_case_jumps') }} as jumps
inner join {{ ref('int_study_cases') }} as cases using (case_id)
order by all
