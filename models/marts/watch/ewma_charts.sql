select
    turbine_id,
    signal,
    period_start as day_start,
    {{ ewma_columns() }},
    uses_free_sectors
from {{ ref('fitted_ewma_charts') }}
inner join {{ ref('int_chart_sectors') }} using (turbine_id)
where bin_ms is null
order by turbine_id, signal, day_start
