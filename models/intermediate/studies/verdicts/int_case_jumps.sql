select
    case_id,
    unnest(jumps, recursive := true)  -- noqa: AL03
from {{ ref('weekly_readings') }}
