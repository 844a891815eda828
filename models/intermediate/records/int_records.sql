{% set signals = measured_signals('scada') %}

with merged as (
    select * from {{ ref('int_scada_merged') }}
),

cleaned as (
    select
        turbine_id,
        interval_start,
        {{ plausible_columns(signals) }}
        {{ implausible_names(signals) }} as implausible_signals,
        state,
        sample_count,
        source_file,
        source_line
    from merged
),

-- Longer gaps are left unfilled, so that one mistyped year does not add millions of rows.
gaps as (
    select
        turbine_id,
        unnest(range(interval_start + interval 10 minutes, next_start, interval 10 minutes))
            as interval_start
    from (
        select
            turbine_id,
            interval_start,
            lead(interval_start)
                over (partition by turbine_id order by interval_start)
                as next_start
        from merged
    )
    where next_start - interval_start between interval 20 minutes and interval 367 days
),

harmonised as (
    select
        * exclude (pitch_a_deg, pitch_b_deg, pitch_c_deg) replace (
            {{ compass_deg('wind_direction_deg') }} as wind_direction_deg,
            {{ compass_deg('nacelle_direction_deg') }} as nacelle_direction_deg,
            {{ signed_deg('vane_deg') }} as vane_deg,
            coalesce(pitch_deg, list_avg([pitch_a_deg, pitch_b_deg, pitch_c_deg])) as pitch_deg
        )
    from cleaned
),

complete as (
    select * from harmonised
    union all by name
    select * from gaps
)

select * from complete
