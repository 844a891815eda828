{# A long-term year's energy, and the part of it on which a change of power below rated acts. #}

with records as not materialized (
    select * from {{ ref('int_records_flagged') }}
    inner join {{ ref('int_reference_periods') }} using (turbine_id)
    where interval_start < reference_ended_at
),

curves as (
    select
        turbine_id,
        {{ bin_centre('normalised_wind_speed_ms', wind_bin_width_ms()) }} as bin_ms,
        avg(part_load_power_kw) as part_kw,
        avg(power_kw) as whole_kw
    from records
    where exclusion_reason is null and normalised_wind_speed_ms is not null
    group by all
),

long_term as (
    select
        turbine_id,
        sum(part_kw * frequency_pct / 100) as part_kw,
        sum(whole_kw * frequency_pct / 100) as whole_kw
    from {{ ref('long_term_wind') }}
    asof inner join curves using (turbine_id, bin_ms)
    group by turbine_id
),

observed as (
    select
        turbine_id,
        avg(part_load_power_kw) as part_kw,
        avg(power_kw) as whole_kw
    from records
    where coalesce(exclusion_reason, 'idling') in ('idling', 'transient', 'outside_operating_range')
    group by turbine_id
)

select
    turbine_id,
    {{ annual_mwh_per_kw() }} * coalesce(long_term.part_kw, observed.part_kw) as part_load_mwh,
    {{ annual_mwh_per_kw() }} * coalesce(long_term.whole_kw, observed.whole_kw) as whole_mwh
from observed
left join long_term using (turbine_id)
