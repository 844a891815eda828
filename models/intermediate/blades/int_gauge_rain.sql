-- depends_on: {{ ref('preparation_checks') }}
{# Each mast's rain as a rate per 10 minutes, and whether its month can be believed. #}
{% set names = ['rain_mm', 'rain_rate_mmh'] %}
{% set signals = measured_signals('mast') | selectattr('name', 'in', names) %}

{# A judgement: over more than an hour, a total says too little of how hard it rained. #}
{% set max_step_s = 3600 %}
{# Judgements: a running total, or a log of wet records alone, is wetter than any site's month. #}
{% set max_month_mm = 1500 %}
{% set max_wet_share = 0.8 %}
{% set min_judged_intervals = 144 %}
{# Judgements: once either has this much, a sound gauge and ERA5 agree to within this factor. #}
{% set min_compared_mm = 40 %}
{% set max_era5_factor = 5 %}

with cleaned as (
    select
        {{ plausible_columns(signals) }}
        coalesce(mast_id, '') as mast_id,
        source_file,
        recorded_at
    from {{ ref('stg_mast') }}
),

-- A table with a row for each height repeats its one gauge.
readings as (
    select
        mast_id,
        source_file,
        recorded_at,
        {{ exact_avg('rain_mm') }} as rain_mm,
        {{ exact_avg('rain_rate_mmh') }} as rain_rate_mmh
    from cleaned
    group by all
),

gaps as (
    select
        *,
        epoch(recorded_at - lag(recorded_at) over in_time) as gap_s
    from readings
    where coalesce(rain_mm, rain_rate_mmh) is not null
    window in_time as (partition by mast_id, source_file order by recorded_at)
),

rates as (
    select
        mast_id,
        recorded_at,
        coalesce(quantile_disc(gap_s, 0.5) over (partition by mast_id, source_file), 600) as step_s,
        coalesce(rain_mm * 3600 / step_s, rain_rate_mmh) as rain_mmh
    from gaps
),

spread as (
    select
        *,
        unnest(range(
            {{ interval_start('recorded_at') }},
            {{ interval_start('recorded_at') }}
            + to_minutes(10 * greatest(round(least(step_s, {{ max_step_s }}) / 600), 1)::integer),
            interval 10 minutes
        )) as interval_start
    from rates
),

intervals as (
    select
        mast_id,
        interval_start,
        date_trunc('month', interval_start) as month_start,
        max(step_s) as step_s,
        {{ exact_avg('rain_mmh') }} as rain_mmh
    from spread
    group by all
),

months as (
    select
        mast_id,
        month_start,
        {{ exact_sum('intervals.rain_mmh') }} / 6 as month_mm,
        {{ exact_sum('if(era5.rain_mmh is null, null, intervals.rain_mmh)') }} / 6 as gauge_mm,
        {{ exact_sum('era5.rain_mmh') }} / 6 as era5_mm,
        case
            when round(max(step_s) / 600) * 600 > {{ max_step_s }}
                then 'its records are over an hour apart'
            when
                month_mm > {{ max_month_mm }}
                or count(*) >= {{ min_judged_intervals }}
                and avg((intervals.rain_mmh > 0)::integer) > {{ max_wet_share }}
                then 'it is too wet to be the rain of each record, and may be a running total'
            when
                greatest(gauge_mm, era5_mm) >= {{ min_compared_mm }}
                and greatest(gauge_mm, era5_mm) > {{ max_era5_factor }} * least(gauge_mm, era5_mm)
                then 'it and ERA5 differ more than {{ max_era5_factor }} times over'
        end as doubt
    from intervals
    left join {{ ref('int_era5_rain') }} as era5 using (interval_start)
    group by mast_id, month_start
)

select
    mast_id,
    interval_start,
    rain_mmh,
    doubt
from intervals
inner join months using (mast_id, month_start)
