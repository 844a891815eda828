select
    * exclude (turbine_id, known_lower_pct, known_upper_pct),
    page_key(turbine_id) as turbine_key
from turbine_health
