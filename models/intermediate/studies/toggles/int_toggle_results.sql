{# A row for each turbine, the pool and the group, with how far the campaign has come. #}

{# A judgement: ten years is as good as never. #}
{% set never_days = 3653 %}

with fitted as (
    select * from {{ ref('fitted_toggles') }}
),

recorded as (
    select max(last_record_at)::date as last_record_day from {{ ref('turbines') }}
),

campaigns as (
    select
        study_id,
        any_value(members.last_day) as planned_last_day,
        any_value(wanted_margin_pct) as wanted_margin_pct,
        not bool_and(members.is_switched) as has_group,
        min(first_state_day) as first_day,
        max(last_state_day) as last_day,
        coalesce(any_value(last_record_day) >= planned_last_day, false) as is_finished
    from {{ ref('farm_toggles') }} as members
    inner join {{ ref('int_toggle_designs') }} using (study_id, turbine_id)
    cross join recorded
    group by study_id
)

select
    fitted.* exclude (parts, progress, counts, findings, placebos, candidates),
    campaigns.* exclude (study_id, has_group),
    scope = if(has_group, 'group', 'pooled') as is_verdict,
    len(placebos) as placebo_count,
    if(is_finished, margin_pct, any_time_margin_pct) as verdict_margin_pct,
    -- The measured part of the error falls with the root of the time, and the assumed part stays.
    pow(wanted_margin_pct / nullif(margin_pct, 0) * error_pct, 2) - pow(assumed_pct, 2) as room,
    if(
        room > 0,
        ceil((last_day - first_day + 1) * (pow(error_pct, 2) - pow(assumed_pct, 2)) / room),
        null
    ) as days_needed,
    first_day - 1 + if(days_needed < {{ never_days }}, days_needed, null)::integer
        as margin_reached_on
from fitted
inner join campaigns using (study_id)
