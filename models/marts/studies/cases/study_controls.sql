with cases as (
    select * from {{ ref('int_cases') }}
    where study_id is not null
),

judged as (
    select
        study_id,
        turbine_id,
        control_id,
        is_named,
        candidates.is_control and screened.objection is null as is_control,
        distance_m,
        power_correlation,
        coalesce(
            screened.objection,
            candidates.objection,
            logged_work,
            studied_work,
            if(candidates.is_control, null, 'Others are more alike.')
        ) as reason
    from {{ ref('int_control_candidates') }} as candidates
    left join {{ ref('screened_controls') }} as screened using (case_id, control_id)
    inner join cases using (case_id)
)

select * from judged
union all by name
select
    study_id,
    turbine_id,
    unnest(fitted.candidates, recursive := true)  -- noqa: AL03
from {{ ref('fitted_toggles') }} as fitted
order by study_id asc, turbine_id asc, is_control desc, control_id asc
