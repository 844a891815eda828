{# A judgement: a shift is dated only to a week or two, and a log is not exact either. #}
{% set max_log_gap_days = 21 %}

-- These shift the curves too, and are told once, as what they are.
with other_causes as (
    select * from {{ ref('performance_changes') }}
    where list_has_all(['meter', 'rating', 'blade_pitch', 'yaw'], possible_causes)
),

shifts as (
    select found.* from {{ ref('fitted_controller_updates') }} as found
    anti join other_causes
        on
            found.turbine_id = other_causes.turbine_id
            and least(
                abs(date_diff('day', found.week_start, other_causes.started_at)),
                abs(date_diff('day', found.week_start, other_causes.ended_at))
            ) <= {{ max_log_gap_days }}
),

logged as (
    select * from {{ ref('maintenance_events') }}
    where category = 'controller_update'
),

matched as (
    select
        shifts.turbine_id,
        shifts.week_start,
        arg_min(started_at, (abs(epoch(started_at - week_start)), started_at)) as logged_at
    from shifts
    inner join logged on shifts.turbine_id = logged.turbine_id
    where
        date_diff('day', shifts.week_start, coalesce(logged.ended_at, logged.started_at))
        >= -{{ max_log_gap_days }}
        and date_diff('day', shifts.week_start, logged.started_at)
        <= {{ max_log_gap_days }}
        + if(logged.date_source = 'field', 0, {{ setting('billing_delay_days') }})
    group by all
)

select
    turbine_id,
    week_start,
    is_certain,
    logged_at is not null as is_logged,
    logged_at,
    {% for band in ['low', 'middle', 'high'] %}
        speed_{{ band }} as {{ band }}_speed_shift_pct,
        pitch_{{ band }} as {{ band }}_pitch_shift_deg{% if not loop.last %},{% endif %}
    {% endfor %}
from shifts
left join matched using (turbine_id, week_start)
order by turbine_id, week_start
