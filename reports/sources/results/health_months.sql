select
    turbine_id,
    turbine_link(turbine_id) as link,
    -- A week belongs to the month that has most of its days.
    strftime(week_start + interval 3 days, '%Y-%m') as month,
    round(avg(level_pct), 1) as level_pct
from turbine_health
group by all
