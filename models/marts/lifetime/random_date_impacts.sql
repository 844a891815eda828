select
    category,
    performance_index,
    measure,
    generate_subscripts(random_means, 1) as draw,
    unnest(random_means) as mean_impact_pct
from {{ ref('fitted_event_impacts') }}
order by category, performance_index, measure, draw
