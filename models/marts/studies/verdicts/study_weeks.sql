select
    study_id,
    turbine_id,
    unnest(weeks, recursive := true)  -- noqa: AL03
from {{ ref('weekly_readings') }}
inner join {{ ref('int_study_cases') }} using (case_id)
order by all
