with placebos as (
    select
        study_id,
        turbine_id,
        unnest(fitted.placebos, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_toggles') }} as fitted
)

select
    * exclude (margin_pct),
    uplift_pct - margin_pct as lower_pct,
    uplift_pct + margin_pct as upper_pct
from placebos
order by study_id, turbine_id, first_day, placebo_turbine_id, shift_minutes
