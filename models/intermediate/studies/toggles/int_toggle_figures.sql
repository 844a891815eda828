{# Toggle studies in the columns of int_verdict_figures: a row per turbine and per study. #}

with results as (
    select * from {{ ref('int_toggle_results') }}
),

warnings as (
    select
        study_id,
        turbine_id,
        string_agg(message, ' ' order by check_name) as warnings
    from {{ ref('int_toggle_checks') }}
    where status = 'warning'
    group by all
),

per_turbine as (
    select
        results.*,
        warnings.warnings,
        [coalesce(members.category, 'other')] as categories,
        if(members.is_switched, members.cost_per_turbine, null) as cost,
        coalesce(members.price_per_mwh, farm.price_per_mwh) as price_per_mwh,
        on_mwh * uplift_pct / (100 + uplift_pct) as gain_mwh
    from results
    inner join {{ ref('farm_toggles') }} as members using (study_id, turbine_id)
    left join warnings using (study_id, turbine_id)
    cross join {{ ref('farm_details') }} as farm
),

summed as (
    select
        study_id,
        count(uplift_pct) as turbine_count,
        any_value(categories) as categories,
        any_value(price_per_mwh) as price_per_mwh,
        sum(cost) filter (where uplift_pct is not null) as cost,
        sum(on_mwh) as on_mwh,
        sum(annual_mwh) as annual_mwh,
        sum(placebo_count) as placebo_count,
        bool_and(has_reference) filter (where uplift_pct is not null) as has_reference,
        string_agg(turbine_id || ': ' || objection, ' ' order by turbine_id) as objection,
        if(
            count(*) = 1,
            any_value(warnings),
            string_agg(turbine_id || ': ' || warnings, ' ' order by turbine_id)
        ) as warnings
    from per_turbine
    group by study_id
),

per_study as (
    select
        results.* exclude (on_mwh, annual_mwh, placebo_count, has_reference, objection),
        summed.* exclude (study_id, objection),
        coalesce(summed.objection, if(
            uplift_pct is null, 'The turbines too seldom ran together in the same state.', null
        )) as objection,
        summed.on_mwh * uplift_pct / (100 + uplift_pct) as gain_mwh
    from results
    inner join summed using (study_id)
    where is_verdict
),

both_levels as (
    select * from per_turbine
    union all by name
    select * from per_study
)

select
    study_id,
    turbine_id,
    'farm.yml' as origin,
    turbine_count,
    categories,
    objection,
    uplift_pct,
    uplift_pct as covered_uplift_pct,
    verdict_margin_pct as margin_pct,
    verdict_margin_pct * long_term_error_pct / nullif(error_pct, 0) as long_term_margin_pct,
    verdict_margin_pct + power_margin_pct as detectable_pct,
    placebo_count::double as independent_trials,
    pow(assumed_pct / nullif(error_pct, 0), 2) as prior_share,
    if(uplift_pct is null, null, 0) as anemometer_weight,
    if(uplift_pct is null, null, 100) as covered_energy_pct,
    has_reference as has_controls,
    gain_mwh,
    long_term_uplift_pct,
    annual_mwh,
    annual_mwh * long_term_uplift_pct / 100 as annual_gain_mwh,
    cost,
    price_per_mwh,
    if(uplift_pct is null, null, if(is_finished, 'toggle', 'toggle_so_far')) as toggle_basis,
    concat_ws(
        ' ',
        if(scope = 'group', 'That is for the group''s turbines together.', null),
        format(
            'It sets on against off at {}{}.',
            {{ counted('switch_count', 'switch', 'es') }},
            if(placebo_count > 0, format(', and {} checked the error', {{
                counted('placebo_count', 'placebo toggle')
            }}), '')
        ),
        if(is_finished, null, format(
            '{}, the interval is one that holds however often you look. A margin of {:g} {}.',
            coalesce(
                'Until the planned end on ' || planned_last_day, 'With no planned end in `to`'
            ),
            wanted_margin_pct,
            case
                when both_levels.margin_pct <= wanted_margin_pct then 'for a single look is reached'
                else coalesce('is expected about ' || margin_reached_on, 'is out of reach')
            end
        )),
        if(
            is_long_term,
            null,
            'The year is taken to have the campaign''s weather, for want of a year of wind.'
        ),
        warnings
    ) as toggle_remarks
from both_levels
