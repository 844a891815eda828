select
    turbine_id,
    turbine_link(turbine_id) as link,
    strftime(week_start, '%Y-%m') as month,
    round(avg(level_pct), 1) as level_pct
from turbine_health
group by all
