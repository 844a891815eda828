{# A row per test turbine, and one without a turbine for each study. #}

with combined as (
    select * from {{ ref('combined_estimates') }}
),

cases as (
    select * from {{ ref('int_study_cases') }}
),

in_the_long_term as (
    select
        case_id,
        100 * sum(long_term_frequency_pct * change_kw) / sum(long_term_frequency_pct * before_kw)
            as long_term_pct
    from {{ ref('int_wind_speed_changes') }}
    group by case_id
),

jumps as (
    select
        case_id,
        list(format(
            '{} by {:+.1f} % about {}', coalesce(turbine_id, 'the mast'), size_pct, on_day
        ) order by on_day, turbine_id, size_pct) as jumps
    from {{ ref('int_case_jumps') }}
    group by case_id
),

skipped as (
    select
        case_id,
        list(replace(check_name, '_', ' ') order by check_name) as skipped_checks
    from {{ ref('int_case_checks') }}
    where status = 'skipped'
    group by case_id
),

per_turbine as (
    select
        combined.* exclude (methods, readings),
        cases.origin,
        cases.cost_per_turbine as cost,
        len(cases.controls) > 0 as has_controls,
        doubts.anemometer_shift_pct,
        doubts.categories,
        if(uplift_pct is null, null, skipped.skipped_checks) as skipped_checks,
        jumps.jumps,
        100 * list_sum([
            each['weight'] for each in combined.methods if starts_with(each['method'], 'weekly_')
        ]) as weekly_weight_pct,
        doubts.work_at_change,
        doubts.studied_controls,
        doubts.dropped_controls,
        after_mwh * uplift_pct / (100 + uplift_pct) as gain_mwh,
        coalesce(if(is_limited, null, long_term_pct), uplift_pct) as long_term_uplift_pct,
        if(uplift_pct is null, null, energy.covered_energy_pct) as covered_energy_pct,
        if(uplift_pct is null, null, energy.annual_mwh) as annual_mwh,
        energy.annual_mwh * long_term_uplift_pct / 100 as annual_gain_mwh,
        coalesce(cases.price_per_mwh, farm.price_per_mwh) as price_per_mwh
    from combined
    inner join cases using (case_id)
    inner join {{ ref('int_case_doubts') }} as doubts using (case_id)
    left join {{ ref('int_case_energy') }} as energy using (case_id)
    left join in_the_long_term using (case_id)
    left join jumps using (case_id)
    left join skipped using (case_id)
    cross join {{ ref('farm_details') }} as farm
),

-- Test turbines that are left out add neither gain nor cost.
summed as (
    select
        study_id,
        any_value(origin) as origin,
        string_agg(distinct work_at_change, '; ' order by work_at_change)
        filter (where uplift_pct is not null) as work_at_change,
        max(studied_controls) filter (where uplift_pct is not null) as studied_controls,
        list_sort(list_distinct(flatten(list(dropped_controls)))) as dropped_controls,
        count(uplift_pct) as turbine_count,
        sum(cost) filter (where uplift_pct is not null) as cost,
        bool_and(has_controls) filter (where uplift_pct is not null) as has_controls,
        avg(anemometer_weight) as anemometer_weight,
        max(anemometer_allowance_pct) as anemometer_allowance_pct,
        bool_and(is_modelled) as is_modelled,
        avg(prior_share) as prior_share,
        list_sort(list_distinct(flatten(list(categories)))) as categories,
        list_sort(list_distinct(flatten(list(skipped_checks)))) as skipped_checks,
        if(count(*) = 1, any_value(jumps), null) as jumps,
        sum(per_turbine.gain_mwh) as gain_mwh,
        sum(per_turbine.annual_mwh) as annual_mwh,
        sum(per_turbine.annual_gain_mwh) as annual_gain_mwh,
        100 * sum(per_turbine.annual_gain_mwh) / sum(per_turbine.annual_mwh)
            as long_term_uplift_pct,
        sum(per_turbine.annual_mwh) / sum(per_turbine.annual_mwh / per_turbine.covered_energy_pct)
            as covered_energy_pct,
        any_value(price_per_mwh) as price_per_mwh,
        string_agg(turbine_id || ': ' || objection, ' ' order by turbine_id) as objection,
        string_agg(turbine_id, ', ' order by turbine_id)
        filter (where uplift_pct is not null and anemometer_objection is not null) as doubted
    from per_turbine
    group by study_id
),

pooled as (
    select
        * exclude (
            kind, case_id, turbine_id, objection, methods, readings, prior_share, is_modelled,
            anemometer_weight, anemometer_allowance_pct, anemometer_objection
        )
    from combined
    where kind = 'study'
),

both_levels as (
    select
        *,
        if(uplift_pct is not null and anemometer_objection is not null, turbine_id, null) as doubted
    from per_turbine
    union all by name
    select * from summed
    left join pooled using (study_id)
    union all by name
    select * from {{ ref('int_toggle_figures') }}
),

figures as (
    select
        *,
        uplift_pct - margin_pct as lower_pct,
        uplift_pct + margin_pct as upper_pct,
        array_to_string(categories, ', ') as category,
        100 * prior_share as assumed_share_pct,
        100 * anemometer_weight as anemometer_weight_pct,
        without_anemometer_pct - without_anemometer_margin_pct as without_anemometer_lower_pct,
        without_anemometer_pct + without_anemometer_margin_pct as without_anemometer_upper_pct,
        case
            when uplift_pct is null then 'inconclusive'
            when lower_pct > 0 then 'gain'
            when upper_pct < 0 then 'loss'
            else 'no_detectable_change'
        end as verdict,
        case leans_on_prior
            when true then 'trials_and_prior' when false then 'trials' else toggle_basis
        end as interval_basis,
        annual_mwh * coalesce(long_term_margin_pct, margin_pct) / 100 as annual_margin_mwh,
        annual_gain_mwh - annual_margin_mwh as annual_gain_lower_mwh,
        annual_gain_mwh + annual_margin_mwh as annual_gain_upper_mwh,
        price_per_mwh * annual_gain_mwh as annual_value,
        -- A payback is given only for a gain that the interval vouches for.
        if(verdict = 'gain' and annual_value > 0, cost / annual_value, null) as payback_years,
        if(
            verdict = 'gain' and annual_gain_lower_mwh > 0,
            cost / (price_per_mwh * annual_gain_lower_mwh),
            null
        ) as longest_payback_years
    from both_levels
)

select * from figures
