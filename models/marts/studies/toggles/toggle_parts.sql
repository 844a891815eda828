with parts as (
    select
        study_id,
        scope,
        turbine_id,
        unnest(fitted.parts, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_toggles') }} as fitted
)

select
    study_id,
    scope,
    turbine_id,
    split,
    centre,
    uplift_pct,
    uplift_pct - margin_pct as lower_pct,
    uplift_pct + margin_pct as upper_pct,
    energy_share_pct
from parts
order by study_id, scope, turbine_id, split, centre
