{# farm.yml states losses of a year's energy, and the plan works in power below rated. #}

with farm as (
    select coalesce(median(part_load_share), 1) as part_load_share
    from {{ ref('int_blade_terms') }}
)

select
    grades.*,
    part_load_share,
    stated_loss_pct / part_load_share as stated_part_load_pct
from {{ ref('farm_grades') }} as grades
cross join farm
