with readings as (
    select
        study_id,
        turbine_id,
        unnest(methods, recursive := true)  -- noqa: AL03
    from {{ ref('combined_estimates') }}
)

select
    study_id,
    turbine_id,
    replace(method, 'weekly_', '') as view_name,
    uplift_pct,
    uplift_pct - margin_pct as lower_pct,
    uplift_pct + margin_pct as upper_pct,
    100 * weight as weight_pct,
    set_aside_reason
from readings
where starts_with(method, 'weekly_')
order by study_id, turbine_id, view_name
