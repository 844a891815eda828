{# An `objection` makes a case inconclusive. An `anemometer_objection` sets some methods aside. #}

{#
    The law of the prior error in `Design.prior_error_pct`: slow drift grows with the fourth root as
    the periods get shorter than a year.
#}
{% set half_year_days = 182.5 %}
{% set drift_exponent = 0.25 %}
{# A judgement: lets a short gap in ERA5 pass, but not a period that rests on another source. #}
{% set max_density_source_change_pct = 20 %}
{# A judgement: about how well a power curve tells a change in wind. #}
{% set agreeing_share = 0.25 %}

with cases as (
    select * from {{ ref('int_cases') }}
),

-- A plain ratio of winds swings with the directions that a period had, and the weekly model's
-- figure does not. That goes by way of power, though, so the ratio stands where it is borne out.
signs as (
    select
        * replace (if(
            abs(anemometer_shift_pct - wind_shift_pct) > {{ agreeing_share }} * abs(wind_shift_pct),
            wind_shift_pct,
            coalesce(anemometer_shift_pct, wind_shift_pct)
        ) as anemometer_shift_pct)
    from {{ ref('int_study_doubts') }}
    left join {{ ref('weekly_readings') }} using (case_id)
),

days as (
    select
        case_id,
        count(distinct hour_start::date) filter (where period = 'before') as before_days,
        count(distinct hour_start::date) filter (where period = 'after') as after_days
    from {{ ref('int_case_periods') }}
    inner join {{ ref('int_turbine_hours') }} using (turbine_id)
    where hour_start::date between first_day and last_day
    group by case_id
),

failed_checks as (
    select
        case_id,
        string_agg(message, ' ' order by check_name) as failures
    from {{ ref('int_case_checks') }}
    where status = 'failed'
    group by case_id
),

control_work as (
    select
        case_id,
        min('Its control ' || control_id || ' changed too. ' || logged_work) as objection,
        string_agg(control_id, ', ' order by control_id) filter (where studied_work is not null)
            as studied_controls
    from {{ ref('int_control_candidates') }}
    where is_control
    group by case_id
),

dropped as (
    select
        case_id,
        list(control_id order by control_id) as dropped_controls
    from {{ ref('int_control_candidates') }} as candidates
    left join {{ ref('screened_controls') }} as screened using (case_id, control_id)
    where (is_named and not is_control) or screened.objection is not null
    group by case_id
),

doubts as (
    select
        case_id,
        coalesce(before_days, 0) as before_days,
        coalesce(after_days, 0) as after_days,
        replace(array_to_string(logged, ' and '), '_', ' ') as work_at_change,
        categories,
        dropped_controls,
        studied_controls,
        anemometer_shift_pct,
        -- Like the prior error, the wind's own drift grows as the periods shorten.
        abs(anemometer_shift_pct) > {{ setting('max_anemometer_shift_pct') }}
        * pow(
            greatest(
                {{ half_year_days }} / days.before_days + {{ half_year_days }} / days.after_days, 1
            ),
            {{ drift_exponent }}
        ) as has_moved,
        case
            when other_work is not null
                then format('Other work overlaps: {}.', other_work)
            when control_work.objection is not null then control_work.objection
            when len(controls) = 0 and season_overlap_pct < {{ setting('min_season_overlap_pct') }}
                then
                    'It has no controls, and its periods lie in different seasons, which alone '
                    || 'move a power curve by several per cent. Compare the same months.'
            when len(controls) = 0 and has_moved and sensor_work is null and logged is null
                then format(
                    'Its measured wind speed moved by {:+.1f} % against the mast. With no control '
                    || 'and no logged work, either of the two may have changed.',
                    anemometer_shift_pct
                )
            else failures
        end as objection,
        case
            when sensor_work is not null then format('It had a {}.', sensor_work)
            when has_moved
                then format(
                    'Its measured wind speed moved by {:+.1f} % against {}, which a power curve '
                    || 'cannot tell from a changed turbine.',
                    anemometer_shift_pct,
                    if(len(controls) > 0, 'its controls', 'the mast')
                )
            when density_source_change_pct > {{ max_density_source_change_pct }}
                then
                    'Air density comes from different sources in the two periods, which alone '
                    || 'moves a power curve. Supply ERA5 for both.'
        end as anemometer_objection
    from cases
    left join days using (case_id)
    left join signs using (case_id)
    left join {{ ref('int_case_work') }} using (case_id)
    left join failed_checks using (case_id)
    left join control_work using (case_id)
    left join dropped using (case_id)
)

select * from doubts
