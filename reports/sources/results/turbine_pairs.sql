select
    page_key(study_id) as study_key,
    first_turbine_id,
    second_turbine_id,
    words(method) as method,
    words(route) as route,
    turbine_pct,
    weather_pct
from turbine_pair_comparisons
