{# An `objection` makes a case inconclusive. An `anemometer_objection` sets some methods aside. #}

with cases as (
    select * from {{ ref('int_cases') }}
),

signs as (
    select * from {{ ref('int_study_doubts') }}
),

-- Work within a week of the change is the work being studied, since logs are not exact.
own_work as (
    select
        case_id,
        {% for name, relation in [('sensor', '='), ('other', '<>')] %}
            arg_min(
                format('{} on {}', replace(category, '_', ' '), logged_day), (logged_day, category)
            ) filter (
                where category {{ relation }} 'wind_sensor_replacement'
                {% if name == 'other' %}
                    and (last_day < before_last_day - 7 or first_day > after_first_day + 7)
                {% endif %}
            ) as {{ name }}_work
            {%- if not loop.last %},{% endif %}
        {% endfor %}
    from cases
    inner join {{ ref('int_lasting_work') }} using (turbine_id)
    where
        (first_day <= before_last_day and last_day >= before_first_day)
        or (first_day <= after_last_day and last_day >= after_first_day)
        or (
            category = 'wind_sensor_replacement'
            and first_day between before_last_day and after_first_day
        )
    group by case_id
),

control_work as (
    select
        case_id,
        min(format('Its control {} changed too. {}', control_id, logged_work)) as objection
    from {{ ref('int_control_candidates') }}
    where is_control and logged_work is not null
    group by case_id
),

doubts as (
    select
        case_id,
        anemometer_shift_pct,
        case
            when other_work is not null
                then format('Other work overlaps: the log has {}.', other_work)
            when control_work.objection is not null then control_work.objection
            when len(controls) = 0 and season_overlap_pct < {{ setting('min_season_overlap_pct') }}
                then
                    'It has no controls, and its periods lie in different seasons, which alone '
                    || 'move a power curve by several per cent. Compare the same months.'
        end as objection,
        case
            when sensor_work is not null then format('The log has a {}.', sensor_work)
            when abs(anemometer_shift_pct) > {{ setting('max_anemometer_shift_pct') }}
                then format(
                    'Its measured wind speed moved by {:+.1f} % against {}, which a power curve '
                    || 'cannot tell from a changed turbine.',
                    anemometer_shift_pct,
                    if(len(controls) > 0, 'its controls', 'the mast')
                )
            when density_source_change_pct > 20
                then
                    'Air density comes from different sources in the two periods, which alone '
                    || 'moves a power curve. Supply ERA5 for both.'
        end as anemometer_objection
    from cases
    left join signs using (case_id)
    left join own_work using (case_id)
    left join control_work using (case_id)
)

select * from doubts
