select {{ rate_columns() }}
from {{ ref('fitted_degradation') }}
where turbine_id is null
order by measured_against
