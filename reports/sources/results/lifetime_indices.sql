select
    page_key(turbine_id) as turbine_key,
    performance_index as index_key,
    words(performance_index) as performance_index,
    status,
    reason,
    case performance_index when 'neighbour_energy' then 1 when 'tpi' then 2 else 3 end as place
from lifetime_indices
