with cases as (
    select * from {{ ref('int_cases') }}
    where study_id is not null
),

candidates as (
    select
        study_id,
        turbine_id,
        control_id,
        is_named,
        is_control,
        distance_m,
        power_correlation,
        coalesce(objection, logged_work, if(is_control, null, 'Others are more alike.')) as reason
    from {{ ref('int_control_candidates') }}
    inner join cases using (case_id)
)

select * from candidates
order by study_id asc, turbine_id asc, is_control desc, control_id asc
