select
    turbine_id,
    {{ rate_columns() }},
    began_with,
    is_current
from {{ ref('fitted_degradation') }}
where turbine_id is not null
order by turbine_id, started_at
