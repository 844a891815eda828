{#
    A file in the wrong unit is only a small share of a turbine's years, so each file is judged
    alone. Distinct values are used because a stand-in such as 65535 can fill whole days.
#}

with scada as (
    select * from {{ ref('stg_scada') }}
),

producing as (
    select
        source_file,
        turbine_id,
        rated_power_kw,
        min(source_line) as source_line,
        count(*) as record_count,
        count(distinct power_kw) as value_count,
        median(distinct power_kw) as typical_power_kw,
        max(power_kw) as peak_power_kw,
        count(wind_speed_ms) as wind_count,
        count_if(wind_speed_ms > 6) as windy_count,
        corr(power_kw, wind_speed_ms) as wind_correlation
    from scada
    where power_kw > 0
    group by all
),

judged as (
    select
        source_file,
        source_line,
        turbine_id,
        rated_power_kw,
        case when value_count >= 10 then typical_power_kw end as typical_power_kw,
        2 * rated_power_kw as twice_rated_power_kw,
        -- A stopped turbine also reads about 1 kW, but that does not follow the wind.
        case
            when windy_count >= 20 and wind_correlation > 0.7 and isfinite(wind_correlation)
                then peak_power_kw
            when wind_count = 0 and record_count >= 2000 and value_count >= 200 then peak_power_kw
        end as peak_power_kw,
        rated_power_kw / 200 as least_peak_power_kw
    from producing
)

select * from judged
