with residuals as (
    select * from {{ ref('int_watch_residuals') }}
),

modelled as (
    select
        turbine_id,
        replace(residuals.signal, 'modelled_', '') as signal,
        week_start,
        residual as modelled_residual,
        neighbour_count as modelled_count
    from residuals
    where starts_with(residuals.signal, 'modelled_')
)

select
    turbine_id,
    signal,
    week_start,
    if(count(modelled_count) over by_signal > 0, modelled_residual, residuals.residual) as residual,
    own_residual,
    {{ residual_unit('signal') }} as unit,
    hour_count,
    coalesce(max(modelled_count) over by_signal, residuals.neighbour_count) as neighbour_count
from residuals
left join modelled using (turbine_id, signal, week_start)
where not starts_with(signal, 'modelled_')
window by_signal as (partition by turbine_id, signal)
order by turbine_id, signal, week_start
