with losses as (
    select
        turbine_id,
        {% for name in [
            'loss_pct', 'lower_pct', 'upper_pct',
            'annual_loss_mwh', 'annual_loss_lower_mwh', 'annual_loss_upper_mwh'
        ] %}
            max({{ name }}) filter (where months_ahead = 0) as {{ name }},
        {% endfor %}
        max(annual_loss_mwh) filter (where months_ahead = 12) as next_annual_loss_mwh
    from {{ ref('blade_forecasts') }}
    group by turbine_id
),

inspections as (
    select
        turbine_id,
        inspected_at as last_inspected_at,
        coalesce(label, inspected.grade::varchar) as last_grade
    from {{ ref('int_inspection_grades') }} as inspected
    left join {{ ref('farm_grades') }} using (grade)
    qualify inspected_at = max(inspected_at) over (partition by turbine_id)
),

repairs as (
    select
        turbine_id,
        max(last_day) as last_repaired_on
    from {{ ref('int_lasting_work') }}
    where restores_blades
    group by turbine_id
),

watches as (
    select
        turbine_id,
        reason as unwatched
    from {{ ref('turbine_watches') }}
),

-- A turbine whose data have stopped may have been repaired since, or taken down.
plans as (
    select plans.*
    from {{ ref('fitted_blade_plans') }} as plans
    inner join {{ ref('turbine_watches') }} as watched using (turbine_id)
    where watched.status <> 'lapsed'
),

planned_losses as (
    select losses.* from losses
    semi join plans using (turbine_id)
),

figures as (
    select
        * exclude (best_year),
        year(planned_at) + plans.best_year as best_year,
        coalesce(' ' || currency, '') as unit,
        format(
            'about {:,} MWh a year (90 % interval {:,} to {:,})',
            annual_loss_mwh::bigint, annual_loss_lower_mwh::bigint, annual_loss_upper_mwh::bigint
        ) as lost
    from {{ ref('int_blade_terms') }}
    left join plans using (turbine_id)
    left join planned_losses using (turbine_id)
    left join inspections using (turbine_id)
    left join repairs using (turbine_id)
    left join watches using (turbine_id)
),

explained as (
    select
        *,
        case reason
            when 'due'
                then format('Its blades lose {}, and {}.', lost, coalesce(
                    format(
                        'a repair now is worth {:,}{} ({:,} to {:,}), while waiting a year '
                        || 'would cost {:,}',
                        round(repair_value, -2)::bigint, unit,
                        round(repair_value_lower, -2)::bigint,
                        round(repair_value_upper, -2)::bigint, round(waiting_cost, -1)::bigint
                    ),
                    'a repair would recover that'
                ))
            when 'a_look_decides'
                then format(
                    'Its blades may lose {}, and a look would help to decide on a repair. The look '
                    || 'is worth {:,}{}.',
                    lost, inspection_value::bigint, unit
                )
            when 'unconfirmed'
                then format(
                    'Its blades may lose {}, but until they are seen, the cause may as well be '
                    || 'chance, a sensor or the drivetrain.',
                    lost
                )
            when 'still_unconfirmed'
                then format(
                    'Its blades may lose {}, but neither its neighbours nor its inspection of {} '
                    || 'bear that out well enough for a repair.',
                    lost, last_inspected_at::date
                )
            when 'not_due'
                then format('Its blades probably lose {}, but {}.', lost, case
                    when repair_cost is null then 'that is little for a repair'
                    when best_year is null then 'no repair pays in its remaining life'
                    else format('a repair is expected to pay best in {}', best_year)
                end)
            when 'no_loss'
                then format(
                    'No loss in its blades is evident, and any is probably under {:,} MWh a year.',
                    greatest(ceil(annual_loss_upper_mwh), 1)::bigint
                )
            else concat_ws(' ', 'Its blades cannot be judged.', unwatched)
        end as explanation
    from figures
)

select
    row_number() over (
        order by
            list_position(['repair', 'inspect', 'none'], action) asc nulls last,
            if(action = 'repair', waiting_cost, null) desc nulls last,
            annual_loss_mwh desc nulls last,
            turbine_id asc
    ) as priority,
    turbine_id,
    coalesce(action, 'none') as action,
    annual_loss_mwh,
    annual_loss_lower_mwh,
    annual_loss_upper_mwh,
    next_annual_loss_mwh,
    loss_pct,
    lower_pct,
    upper_pct,
    loss_probability,
    currency,
    annual_loss_mwh * price_per_mwh as annual_loss_value,
    repair_cost,
    repair_value,
    repair_value_lower,
    repair_value_upper,
    waiting_cost,
    pay_probability,
    best_year,
    inspection_value,
    exposure as relative_exposure,
    last_grade,
    last_inspected_at,
    last_repaired_on,
    planned_at,
    explanation
from explained
order by priority
