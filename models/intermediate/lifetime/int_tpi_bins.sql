{#
    Speed in bins of 1 % of rated power, per ten minutes: once from the records, and once more from
    the samples where there are any. `tpi` has the power scaled for density, as published.
#}

with turbines as (
    select * from {{ ref('int_tpi_turbines') }}
    where speed_signal is not null
),

records as not materialized (
    select * from {{ ref('int_records_flagged') }}
    inner join turbines using (turbine_id)
    cross join {{ ref('int_whole_weeks') }}
    where
        exclusion_reason is null and interval_start < whole_weeks_ended_at
        and not coalesce(list_contains(stuck_signals, speed_signal), false)
),

steps as (
    select * from {{ ref('int_sample_steps') }}
),

intervals as not materialized (
    select * exclude (power_kw, generator_speed_rpm, rotor_speed_rpm) from records
),

readings as not materialized (
    select
        turbine_id,
        interval_start,
        'records' as resolution,
        600 as seconds,
        power_kw,
        {{ tpi_speed() }} as speed_rpm,
        usual_rpm,
        rated_power_kw,
        density_factor
    from records
    union all
    select
        turbine_id,
        interval_start,
        'samples' as resolution,
        {{ setting('sample_step_s') }} as seconds,
        power_kw,
        {{ tpi_speed() }} as speed_rpm,
        usual_rpm,
        rated_power_kw,
        density_factor
    from steps
    inner join intervals using (turbine_id, interval_start)
),

scaled as (
    select
        * exclude (power_kw),
        unnest(['tpi', 'unscaled_tpi']) as performance_index,
        unnest([power_kw * density_factor, power_kw]) as band_power_kw
    from readings
    where {{ is_usual_speed('speed_rpm') }}
),

bins as (
    select
        turbine_id,
        performance_index,
        resolution,
        interval_start,
        floor(100 * band_power_kw / rated_power_kw)::integer as bin_pct,
        sum(seconds) as seconds,
        avg(band_power_kw) as power_kw,
        avg(speed_rpm) as speed_rpm
    from scaled
    where
        100 * band_power_kw / rated_power_kw
        >= {{ setting('tpi_band_from_pct') }} - {{ setting('tpi_margin_pct') }}
        and 100 * band_power_kw / rated_power_kw
        < {{ setting('tpi_band_to_pct') }} + {{ setting('tpi_margin_pct') }}
    group by all
)

select * from bins
order by turbine_id
