with findings as (
    select
        study_id,
        turbine_id,
        unnest(fitted.findings, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_toggles') }} as fitted
)

select
    *,
    case check_name when 'stops' then 'points' when 'placebos' then 'errors' else '%' end as unit
from findings
