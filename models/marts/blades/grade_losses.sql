with learnt as (
    select
        has_learnt_table,
        unnest(grades, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_blade_plans') }}
),

counts as (
    select
        round(grade) as grade,
        count(*) as inspection_count
    from {{ ref('int_inspection_grades') }}
    group by all
),

judged as (
    select
        * exclude (inspection_count),
        coalesce(counts.inspection_count, 0) as inspection_count,
        case
            when has_learnt_table and counts.inspection_count > 0 then 'learnt'
            when stated_loss_pct is not null then 'stated'
            else 'too_few'
        end as status,
        if(status = 'too_few', null, part_load_share) as energy_share
    from {{ ref('int_blade_scale') }}
    left join learnt using (grade)
    left join counts using (grade)
)

select
    grade,
    label,
    status,
    inspection_count,
    coalesce(loss_pct * energy_share, stated_loss_pct) as energy_loss_pct,
    lower_pct * energy_share as lower_pct,
    upper_pct * energy_share as upper_pct,
    stated_loss_pct
from judged
order by grade
