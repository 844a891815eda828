with progress as (
    select
        study_id,
        scope,
        turbine_id,
        unnest(fitted.progress, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_toggles') }} as fitted
)

select
    * exclude (margin_pct, any_time_margin_pct),
    uplift_pct - margin_pct as lower_pct,
    uplift_pct + margin_pct as upper_pct,
    uplift_pct - any_time_margin_pct as any_time_lower_pct,
    uplift_pct + any_time_margin_pct as any_time_upper_pct
from progress
order by study_id, scope, turbine_id, day
