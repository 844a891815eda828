select
    name as farm_name,
    bladewatch_version,
    build_id,
    content,
    strftime(published_at, '%Y-%m-%d %H:%M') as published_at
from build_info
cross join farm
