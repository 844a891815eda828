with forecasts as (
    select
        study_id,
        turbine_id,
        forecast_at,
        gain_pct * part_load_share as forecast_pct,
        lower_pct * part_load_share as forecast_lower_pct,
        upper_pct * part_load_share as forecast_upper_pct
    from {{ ref('fitted_repair_forecasts') }}
    inner join {{ ref('int_blade_terms') }} using (turbine_id)
)

select
    study_id,
    turbine_id,
    repaired_on,
    forecast_at,
    forecast_pct,
    forecast_lower_pct,
    forecast_upper_pct,
    verdict,
    uplift_pct,
    lower_pct,
    upper_pct
from {{ ref('int_studied_repairs') }}
left join forecasts using (study_id, turbine_id)
left join {{ ref('turbine_verdicts') }} using (study_id, turbine_id)
order by repaired_on, study_id, turbine_id
