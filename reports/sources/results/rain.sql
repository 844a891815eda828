select
    page_key(turbine_id) as turbine_key,
    strftime(month_start, '%Y-%m') as month,
    100 * damage as damage_pct
from rain_exposure
where damage is not null
