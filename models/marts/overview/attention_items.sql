{# A judgement: what no log mentions is worth asking about for this long. #}
{% set max_age_years = 1 %}
{% set likelier_than_not = 0.5 %}
{# A judgement: a turbine that became worth a look this soon after a change owes it to that. #}
{% set same_event_weeks = 26 %}

with evidence as (
    select
        turbine_id,
        detected_at,
        max(change) filter (where signal = 'full_load_power') as full_load_pct,
        max(change) filter (where signal = 'uneven_pitch') as uneven_deg
    from {{ ref('change_evidence') }}
    group by all
),

changes as (
    select
        *,
        max(if(lower_pct > 0, started_at, null)) over (partition by turbine_id) as last_gain_at,
        case
            when likely_cause = 'meter' then 'meter'
            when possible_causes = ['rating'] and full_load_pct < 0 then 'rating'
            when possible_causes = ['blade_pitch'] and uneven_deg > 0 then 'uneven_pitch'
        end as fault
    from {{ ref('performance_changes') }}
    left join evidence using (turbine_id, detected_at)
    where ended_at is null
),

-- A fall that was never established, and that a year of later weeks has not borne out.
unfounded as (
    select
        turbine_id,
        detected_at
    from changes
    inner join {{ ref('turbine_health') }} using (turbine_id)
    where annual_loss_mwh is null and neighbour_count > 0
    group by turbine_id, detected_at
    having
        max(week_start) > detected_at + interval {{ max_age_years }} year
        and arg_max(loss_probability, week_start) < {{ likelier_than_not }}
),

-- A fall may only have taken back part of an earlier gain.
still_ahead as (
    select
        turbine_id,
        format(
            'It still stands at {:+.1f} % against its first weeks.', arg_max(level_pct, week_start)
        ) as standing
    from {{ ref('turbine_health') }}
    group by turbine_id
    having arg_max(lower_pct, week_start) > 0
),

losses as (
    select
        turbine_id,
        'loss' as kind,
        started_at as since,
        coalesce(annual_loss_mwh is not null and upper_pct < 0, false)
        and coalesce(last_gain_at <= started_at, true) as is_established,
        annual_loss_mwh,
        annual_loss_lower_mwh,
        annual_loss_upper_mwh,
        concat_ws(' ', explanation, if(
            last_gain_at > started_at,
            format('A gain from about {} may have undone it.', last_gain_at::date),
            null
        ), standing) as explanation,
        case likely_cause
            when 'aerodynamic' then 'Inspect the blades.'
            when 'drivetrain' then 'Inspect the drivetrain.'
            when 'controller' then 'Ask the manufacturer what changed in the controller.'
            when 'yaw' then 'Have the wind vane and the nacelle''s alignment checked.'
            else 'Check each cause named before ordering work.'
        end as next_step
    from changes
    left join still_ahead using (turbine_id)
    anti join unfounded using (turbine_id, detected_at)
    where change_pct < 0 and fault is null
),

faults as (
    select
        turbine_id,
        fault as kind,
        started_at as since,
        true as is_established,
        if(upper_pct < 0, annual_loss_mwh, null) as annual_loss_mwh,
        annual_loss_lower_mwh,
        annual_loss_upper_mwh,
        explanation,
        case fault
            when 'meter' then 'Compare its power with the grid meter, and have its own calibrated.'
            when 'rating' then 'Ask the operator why its rated power was lowered.'
            else 'Have the pitch of each blade calibrated.'
        end as next_step
    from changes
    where fault is not null
),

sensors as (
    select
        turbine_id,
        'anemometer' as kind,
        started_at as since,
        false as is_established,
        explanation,
        'Check the anemometer. Until then, do not trust this turbine''s power curve.' as next_step
    from changes
    where likely_cause = 'anemometer' and change_pct is null
),

repairs as (
    select * from {{ ref('blade_plan') }}
    where action = 'repair'
),

-- Where an alarm found a loss, these would be the same one again.
looks as (
    select
        listed.turbine_id,
        'worth_a_look' as kind,
        listed.since,
        false as is_established,
        -- The plan knows the grades too, and a repair should have one figure.
        {% for name in ['annual_loss_mwh', 'annual_loss_lower_mwh', 'annual_loss_upper_mwh'] %}
            coalesce(repairs.{{ name }}, listed.{{ name }}) as {{ name }},
        {% endfor %}
        listed.explanation,
        if(
            repairs.action is not null,
            'Repair the blades: the blade plan finds the loss borne out.',
            'Inspect the blades at the next chance, by drone or from the ground.'
        ) as next_step
    from {{ ref('int_looks') }} as listed
    left join repairs using (turbine_id)
    anti join losses using (turbine_id)
    anti join changes
        on
            listed.turbine_id = changes.turbine_id
            and changes.likely_cause in ('meter', 'anemometer', 'surroundings')
            and date_diff('week', changes.started_at, listed.since)
            between 0 and {{ same_event_weeks }}
),

wear as (
    select
        turbine_id,
        'wear' as kind,
        since,
        false as is_established,
        recoverable_mwh as annual_loss_mwh,
        recoverable_lower_mwh as annual_loss_lower_mwh,
        recoverable_upper_mwh as annual_loss_upper_mwh,
        format(
            'Against its neighbours, power below rated has changed by {:+.1f} % since {} (90 % '
            || 'interval {:+.1f} to {:+.1f}). About one healthy turbine in twenty shows such a '
            || 'fall by chance.',
            change_pct, since::date, lower_pct, upper_pct
        ) as explanation,
        'Inspect the blades before ordering work.' as next_step
    from {{ ref('repair_priorities') }}
    anti join losses using (turbine_id)
    anti join {{ ref('int_looks') }} using (turbine_id)
    where is_loss
),

last_work as (
    select
        turbine_id,
        max(first_day) as last_work_day
    from {{ ref('int_lasting_work') }}
    group by turbine_id
),

-- After further work, a study no longer says how the turbine runs now.
harmful_work as (
    select
        turbine_id,
        study_id,
        'study_loss' as kind,
        first_day::timestamp as since,
        own.verdict = 'loss' as is_established,
        -own.annual_gain_mwh as annual_loss_mwh,
        -own.annual_gain_upper_mwh as annual_loss_lower_mwh,
        -own.annual_gain_lower_mwh as annual_loss_upper_mwh,
        own.explanation,
        'Find out whether the work that was studied has been put right since.' as next_step
    from {{ ref('turbine_verdicts') }} as own
    inner join {{ ref('study_verdicts') }} as pooled using (study_id)
    inner join {{ ref('study_periods') }} using (study_id, turbine_id)
    left join last_work using (turbine_id)
    where
        period = 'after' and 'loss' in (own.verdict, pooled.verdict) and own.uplift_pct < 0
        and coalesce(last_work_day < first_day, true)
),

updates as (
    select
        turbine_id,
        'unlogged_update' as kind,
        week_start as since,
        true as is_established,
        format(
            'Its pitch or speed curve shifted in the week of {}, and the log has no controller '
            || 'update then.',
            week_start::date
        ) as explanation,
        'Ask the manufacturer what was changed, and enter it in the log.' as next_step
    from {{ ref('controller_updates') }}
    inner join {{ ref('turbines') }} using (turbine_id)
    where
        is_certain and not is_logged
        and week_start > last_record_at - interval {{ max_age_years }} year
),

-- What a limit costs turns on the season, so less than a year is not scaled up to one.
limits as (
    select
        turbine_id,
        'unlogged_limit' as kind,
        started_at as since,
        true as is_established,
        if(lost_mwh > 0, lost_mwh, null) / greatest(date_diff('day', started_at, ended_at) / 365, 1)
            as annual_loss_mwh,
        explanation,
        if(
            is_ongoing,
            'Ask the operator why, and have it lifted or enter it in the curtailment log.',
            'Ask the operator why, and enter it in the curtailment log.'
        ) as next_step
    from {{ ref('operating_limits') }}
    inner join {{ ref('turbines') }} using (turbine_id)
    where needs_attention and ended_at > last_record_at - interval {{ max_age_years }} year
),

lapses as (
    select
        turbine_id,
        'not_watched' as kind,
        watched_until as since,
        true as is_established,
        reason as explanation,
        'Check that its SCADA still arrives.' as next_step
    from {{ ref('turbine_watches') }}
    where status = 'lapsed'
),

farm_wear as (
    select
        'farm_wear' as kind,
        min(started_at) as since,
        false as is_established,
        format(
            'The median turbine''s power below rated falls by {:.1f} to {:.1f} % a year, against '
            || 'both the anemometers and ERA5. Comparing turbines with each other hides this.',
            -max(rate_pct_per_year), -min(rate_pct_per_year)
        ) as explanation,
        'Inspect the blades of a few turbines.' as next_step
    from {{ ref('farm_degradation') }}
    having count(*) = 2 and max(upper_pct_per_year) < 0
),

items as (
    {% for name in [
        'losses', 'faults', 'sensors', 'looks', 'wear', 'harmful_work', 'updates', 'limits',
        'lapses', 'farm_wear'
    ] %}
        select * from {{ name }}
        {% if not loop.last %}union all by name{% endif %}
    {% endfor %}
)

select
    row_number() over (
        order by
            annual_loss_mwh desc nulls last, annual_loss_upper_mwh desc nulls last,
            kind asc, turbine_id asc, since asc, study_id asc
    ) as priority,
    turbine_id,
    study_id,
    kind,
    since,
    is_established,
    annual_loss_mwh,
    annual_loss_lower_mwh,
    annual_loss_upper_mwh,
    explanation,
    next_step
from items
order by priority
