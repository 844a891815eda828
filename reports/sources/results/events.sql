with events as (
    select
        turbine_id,
        started_at,
        case
            when category = 'blade_inspection' then 'Inspection'
            when category_group in ('blade', 'controller') then 'Blade or controller work'
            else 'Other work'
        end as kind,
        concat_ws(', ', words(category), 'grade ' || erosion_grade) as what,
        concat_ws(' ', description, if(date_source = 'billing', '(billing date)', null)) as detail
    from maintenance_events
    union all
    select
        turbine_id,
        started_at,
        'Change found' as kind,
        concat_ws(', ', words(shape), likely_cause) as what,
        explanation as detail
    from performance_changes
)

select
    events.*,
    page_key(turbine_id) as turbine_key,
    started_at between first_record_at and last_record_at as is_drawn
from events
inner join turbines using (turbine_id)
