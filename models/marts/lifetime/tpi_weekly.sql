with integrals as (
    select * from {{ ref('fitted_tpi') }}
),

unscaled as (
    select
        turbine_id,
        week_start,
        tpi as unscaled_tpi
    from integrals
    where performance_index = 'unscaled_tpi'
)

select
    turbine_id,
    week_start,
    tpi,
    usual_value + trend_pct / pct_per_unit as trend,
    seasonal_pct / pct_per_unit as seasonal,
    remainder_pct / pct_per_unit as remainder,
    unscaled_tpi,
    age_days as data_age_days,
    hour_count,
    resolution
from integrals
inner join {{ ref('int_lifetime_indices') }} using (turbine_id, performance_index, week_start)
left join {{ ref('fitted_lifetimes') }} using (turbine_id, performance_index, week_start)
left join unscaled using (turbine_id, week_start)
where performance_index = 'tpi'
order by turbine_id, week_start
