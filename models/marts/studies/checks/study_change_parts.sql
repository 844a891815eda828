with parts as (
    select
        case_id,
        unnest(checked.parts, recursive := true)  -- noqa: AL03
    from {{ ref('checked_cases') }} as checked
),

cases as (
    select * from {{ ref('int_study_cases') }}
)

select
    study_id,
    turbine_id,
    reference,
    split,
    part,
    centre,
    change_pct,
    change_pct - margin_pct as lower_pct,
    change_pct + margin_pct as upper_pct,
    energy_share_pct
from parts
inner join cases using (case_id)
order by study_id, turbine_id, reference, split, centre
