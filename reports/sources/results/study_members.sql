with members as (
    select
        study_id,
        turbine_id,
        bool_or(is_test) as is_test
    from study_members()
    group by all
)

select
    page_key(study_id) as study_key,
    turbine_id,
    if(is_test, 'Test', 'Control') as part,
    model,
    rated_power_kw,
    rotor_diameter_m,
    latitude,
    longitude
from members
inner join turbines using (turbine_id)
