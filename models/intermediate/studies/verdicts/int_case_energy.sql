with periods as (
    select * from {{ ref('int_case_periods') }}
    where study_id is not null or (planted_pct <> 0 and period = 'after')
),

records as (
    select
        *,
        coalesce(exclusion_reason, 'idling') in ('idling', 'transient', 'outside_operating_range')
            as is_available
    from {{ ref('int_records_flagged') }}
    left join {{ ref('int_limit_exposure') }} using (turbine_id, interval_start)
),

unlimited as (
    select
        turbine_id,
        interval_start,
        greatest(power_kw, curve_load * rated_power_kw) as unlimited_kw,
        {{ part_load_power_kw('unlimited_kw', 'rated_power_kw') }} as unlimited_part_kw
    from {{ ref('int_limit_records') }}
    semi join {{ ref('int_limit_exposure') }} using (turbine_id, interval_start)
),

curves as (
    select * from {{ ref('study_power_curve_bins') }}
    where period = 'before'
),

in_periods as (
    select
        *,
        {{ is_exposed_to_limit('limit_spans', 'periods') }} as is_exposed,
        exclusion_reason is null and not is_exposed as is_compared,
        -- What it would have made with no limit, and the part of that on which blades act.
        case when is_compared then power_kw when is_exposed then unlimited_kw end as free_kw,
        case when is_compared then part_load_power_kw when is_exposed then unlimited_part_kw end
            as free_part_kw
    from periods
    inner join records using (turbine_id)
    left join unlimited using (turbine_id, interval_start)
    where interval_start::date between first_day and last_day
),

produced as (
    select
        case_id,
        sum(free_kw) filter (where period = 'after') as after_kw,
        sum(power_kw) filter (where period = 'after' and is_compared) as covered_kw,
        sum(planted_pct * part_load_power_kw) filter (where is_compared) / covered_kw as true_pct,
        bool_or(is_exposed) as is_limited,
        avg(if(is_exposed, unlimited_kw, power_kw))
        filter (where period = 'before' and (is_available or is_exposed)) as available_kw,
        100 * sum(power_kw) filter (where is_compared) / sum(free_kw) as covered_energy_pct,
        sum(free_part_kw) filter (where period = 'after') / after_kw as part_load_share,
        sum(part_load_power_kw) filter (where period = 'after' and is_compared) / covered_kw
            as covered_part_load_share
    from in_periods
    group by case_id
),

winds as (
    select
        case_id,
        study_id,
        turbine_id,
        bin_ms,
        frequency_pct
    from periods
    inner join {{ ref('long_term_wind') }} using (turbine_id)
    inner join {{ ref('stg_turbines') }} using (turbine_id)
    where period = 'before' and bin_ms <= cut_out_ms
),

-- The curve before, in a long-term year. Its last bin holds up to cut-out.
long_term as (
    select
        case_id,
        sum(power_kw * frequency_pct / 100) as long_term_kw
    from winds
    asof inner join curves using (study_id, turbine_id, bin_ms)
    group by all
),

energy as (
    select
        case_id,
        after_kw / 6000 as after_mwh,
        true_pct,
        is_limited,
        if(is_limited, covered_energy_pct, 100) as covered_energy_pct,
        -- A change is taken to be alike everywhere below rated power, and to end there.
        if(is_limited, coalesce(part_load_share / nullif(covered_part_load_share, 0), 1), 1)
            as limit_factor,
        {{ annual_mwh_per_kw() }}
        * if(is_limited, available_kw, coalesce(long_term_kw, available_kw)) as annual_mwh
    from produced
    left join long_term using (case_id)
)

select * from energy
