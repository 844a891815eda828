{# The turbines that are worth a look now. #}

{# As long as a watch may go without data before it has lapsed. #}
{% set max_age_weeks = 13 %}

with weeks as (
    select
        *,
        max(if(is_worth_a_look, null, week_start)) over (partition by turbine_id) as last_clear_week
    from {{ ref('fitted_health') }}
    where is_worth_a_look is not null
),

latest as (
    select
        *,
        min(week_start) over (partition by turbine_id) as since
    from weeks
    where coalesce(week_start > last_clear_week, true)
    qualify week_start = max(week_start) over (partition by turbine_id)
)

select
    turbine_id,
    since,
    greatest(-known_level_pct, 0) / 100 * part_load_mwh as annual_loss_mwh,
    greatest(-known_upper_pct, 0) / 100 * part_load_mwh as annual_loss_lower_mwh,
    greatest(-known_lower_pct, 0) / 100 * part_load_mwh as annual_loss_upper_mwh,
    format(
        'Its power below rated stands at {:+.1f} % against its first weeks (90 % interval {:+.1f} '
        || 'to {:+.1f}), and has lost over 1 % with a probability of {:.0f} %. This is no alarm: '
        || 'about one healthy turbine in ten is worth a look at any time.',
        known_level_pct, known_lower_pct, known_upper_pct, 100 * known_loss_probability
    ) as explanation
from latest
left join {{ ref('int_part_load_energy') }} using (turbine_id)
cross join {{ ref('int_whole_weeks') }}
where week_start >= whole_weeks_ended_at - interval {{ max_age_weeks }} weeks
