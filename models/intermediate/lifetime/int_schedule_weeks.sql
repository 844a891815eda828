{# Speed and pitch against power, in three bands, set against each turbine's whole life. #}

with cells as (
    select
        *,
        if(signal = 'fine_pitch', 'pitch', 'speed') as quantity
    from {{ ref('int_signal_cells') }}
    where
        signal in ('fine_pitch', 'power_at_speed') and bin between 2 and 17
        and week_start < (select whole_weeks_ended_at from {{ ref('int_whole_weeks') }})
),

bins as (
    select
        turbine_id,
        quantity,
        bin,
        sum(x_sum) / sum(record_count) as x,
        sum(y_sum) / sum(record_count) as y
    from cells
    group by all
    having {{ repeatable('sum(record_count)') }} >= 18
),

curves as (
    select
        *,
        {{ slope_across_bin('x', 'y') }} as slope
    from bins
    window curve as (partition by turbine_id, quantity order by bin)
),

residuals as (
    select
        turbine_id,
        week_start,
        record_count,
        x,
        quantity || case when x < 0.35 then '_low' when x < 0.65 then '_middle' else '_high' end
            as signal,
        (y_sum / record_count - y - slope * (x_sum / record_count - x))
        / if(quantity = 'speed', y / 100, 1) as bin_residual
    from cells
    inner join curves using (turbine_id, quantity, bin)
    where isfinite(bin_residual)
),

weeks as (
    select
        turbine_id,
        signal,
        week_start,
        weighted_avg(bin_residual, least(record_count, 12)) as residual,
        weighted_avg(x, least(record_count, 12)) as load,
        sum(record_count) / 6 as hour_count,
        false as is_relative
    from residuals
    group by all
    having {{ repeatable('hour_count') }} >= 3
)

select {{ all_with_repeatable(['residual', 'load', 'hour_count']) }} from weeks
order by turbine_id, signal, week_start
