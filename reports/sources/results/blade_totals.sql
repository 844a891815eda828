with plan as (
    select
        *,
        action = 'repair' as is_repaired,
        loss_probability > 0.5 as is_worn
    from blade_plan
)

select
    count(*) as turbine_count,
    count_if(is_repaired) as repair_count,
    count_if(action = 'inspect') as inspect_count,
    count_if(is_worn) as worn_count,
    count(plan.repair_cost) > 0 as has_costs,
    any_value(currency) as currency,
    sum(plan.annual_loss_mwh * is_worn::integer) as annual_loss_mwh,
    sum(plan.annual_loss_value * is_worn::integer) as annual_loss_value,
    sum(plan.repair_cost) filter (where is_repaired) as repair_cost,
    sum(plan.repair_value) filter (where is_repaired) as repair_value,
    sum(plan.waiting_cost) filter (where is_repaired) as waiting_cost
from plan
