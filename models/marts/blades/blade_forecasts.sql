select
    turbine_id,
    months_ahead,
    planned_at + to_months(months_ahead::integer) as forecast_for,
    loss_pct,
    lower_pct,
    upper_pct,
    loss_pct / 100 * part_load_mwh as annual_loss_mwh,
    lower_pct / 100 * part_load_mwh as annual_loss_lower_mwh,
    upper_pct / 100 * part_load_mwh as annual_loss_upper_mwh
from (
    select
        turbine_id,
        planned_at,
        unnest(forecast, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_blade_plans') }}
)
inner join {{ ref('int_blade_terms') }} using (turbine_id)
order by turbine_id, months_ahead
