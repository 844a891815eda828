with found as (
    select
        turbine_id,
        performance_index,
        count(performance_pct) as week_count,
        any_value(reason) as undecomposed,
        any_value(trend_group) as trend_group,
        any_value(trend_shape) as trend_shape,
        (max(seasonal_pct) - min(seasonal_pct)) / 2 as seasonal_swing_pct
    from {{ ref('fitted_lifetimes') }}
    group by all
),

expected as (
    select
        turbine_id,
        unnest(['tpi', 'unscaled_tpi', 'neighbour_energy']) as performance_index
    from {{ ref('stg_turbines') }}
),

judged as (
    select
        turbine_id,
        performance_index,
        performance_index <> 'neighbour_energy' as is_integral,
        case
            when week_count is null then 'skipped' when undecomposed is not null then 'index_only'
            else 'ok'
        end as status,
        case
            when week_count is not null then undecomposed
            when not is_integral
                then 'It needs a neighbour, and eight weeks in its reference period beside it.'
            when speed_signal is null
                then 'It needs generator_speed_rpm or rotor_speed_rpm in normal operation.'
            else 'It has not yet run through the whole band of power.'
        end as reason,
        coalesce(week_count, 0) as week_count,
        if(is_integral, speed_signal, null) as speed_signal,
        if(is_integral, pitching_pct, null) as pitching_pct,
        trend_group,
        trend_shape,
        seasonal_swing_pct
    from expected
    left join found using (turbine_id, performance_index)
    left join {{ ref('int_tpi_turbines') }} using (turbine_id)
)

select * exclude (is_integral) from judged
order by turbine_id, performance_index
