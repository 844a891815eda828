with impacts as (
    select
        category,
        performance_index,
        measure,
        unnest(events, recursive := true) -- noqa: AL03
    from {{ ref('fitted_event_impacts') }}
)

select
    turbine_id,
    category,
    first_day,
    last_day,
    performance_index,
    measure,
    impact as impact_pct,
    season_impact as season_impact_pct,
    is_tested,
    overlaps_with,
    confounded_by
from impacts
inner join {{ ref('int_event_visits') }} using (turbine_id, category, first_day)
order by category, performance_index, measure, turbine_id, first_day
