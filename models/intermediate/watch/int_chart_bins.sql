{# Reference curves, with each bin's values moved along the curve to its centre (section 6.2). #}

{# Less is rounding: the signal is constant in the bin, and cannot be normalised. #}
{% set min_deviation = 1e-6 %}

with bins as (
    select
        turbine_id,
        signal,
        bin_ms,
        count(*) as record_count,
        avg(load) >= {{ full_load() }} or coalesce(
            avg(load) > {{ pitch_mode_min_load() }} and avg(pitched_deg) > {{ pitch_mode_deg() }},
            false
        ) as pitches,
        avg(wind_ms) as wind_ms,
        avg(signal_value) as mean_value,
        var_samp(wind_ms) as wind_variance,
        var_samp(signal_value) as value_variance,
        covar_samp(wind_ms, signal_value) as covariance
    from {{ ref('int_chart_values') }}
    where is_reference
    group by all
    having record_count >= {{ min_reference_bin_records() }}
),

sloped as (
    select
        *,
        {{ slope_across_bin('wind_ms', 'mean_value') }} as slope,
        bool_or(pitches) over curve as is_above_rated
    from bins
    window curve as (partition by turbine_id, signal order by bin_ms)
),

translated as (
    select
        turbine_id,
        signal,
        bin_ms,
        record_count,
        slope,
        mean_value - slope * (wind_ms - bin_ms) as reference_value,
        sqrt(greatest(value_variance - 2 * slope * covariance + slope * slope * wind_variance, 0))
            as standard_deviation
    from sloped
    where is_above_rated = (signal = 'pitch')
)

select {{ all_with_repeatable(['slope', 'reference_value', 'standard_deviation']) }}
from translated
where standard_deviation > {{ min_deviation }}
