select
    page_key(study_id) as study_key,
    turbine_id,
    words(method) as method,
    method = min(method) over (partition by study_id, turbine_id) as is_drawn,
    weather_pct,
    turbine_pct
from energy_decompositions
