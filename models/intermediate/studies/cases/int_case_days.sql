with cases as (
    select * from {{ ref('int_cases') }}
    where study_id is not null or not list_has_all(['neighbour_model'], methods)
),

periods as (
    select
        list_prepend(turbine_id, controls) as members,
        unnest([before_first_day, after_first_day]) as first_day,
        unnest([before_last_day, after_last_day]) as last_day
    from cases
    union
    select
        [turbine_id] as members,
        unnest(further_periods)['first_day'] as first_day,
        unnest(further_periods)['last_day'] as last_day
    from cases
),

members as (
    select distinct
        unnest(members) as turbine_id,
        first_day,
        last_day
    from periods
)

select distinct
    turbine_id,
    on_day::date as on_day,
    date_trunc('month', on_day) as month_start
from members
cross join unnest(generate_series(first_day, last_day, interval 1 day)) as days (on_day)
