with bins as (
    select * from {{ ref('int_study_bins') }}
),

curves as (
    select
        study_id,
        turbine_id,
        period,
        bin_ms,
        sum(wind_speed_sum_ms) / sum(bins.record_count) as wind_speed_ms,
        sum(power_sum_kw) / sum(bins.record_count) as power_kw,
        sum(bins.record_count)::bigint as record_count
    from bins
    where member_id = turbine_id and study_id is not null
    group by all
    having sum(bins.record_count) >= {{ setting('min_bin_records') }}
)

select * from curves
order by study_id, turbine_id, period, bin_ms
