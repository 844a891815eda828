with checks as (
    select * from {{ ref('int_case_checks') }}
),

cases as (
    select * from {{ ref('int_study_cases') }}
)

select
    study_id,
    turbine_id,
    check_name,
    status,
    message,
    suspect,
    measured,
    allowed,
    case check_name when 'full_load' then '%' when 'nacelle' then 'degrees' else 'points' end
        as unit
from checks
inner join cases using (case_id)
union all by name
select * from {{ ref('int_toggle_checks') }}
order by study_id, turbine_id, check_name
