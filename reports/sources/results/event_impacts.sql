select
    turbine_id,
    first_day,
    words(category) as category,
    performance_index as index_key,
    measure,
    impact_pct
from event_impacts
where is_tested
