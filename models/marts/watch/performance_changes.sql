{# A change is dated to a week, so events are measured from that week's middle. #}
{% set half_week_s = 302400 %}
{# A judgement: allows for the error of both dates, without naming work that is unrelated. #}
{% set max_event_days = 28 %}

with changes as (
    select * from {{ ref('fitted_changes') }}
),

events as (
    select * from {{ ref('maintenance_events') }}
),

-- What was produced is what was left after the change.
lost as (
    select
        turbine_id,
        detected_at,
        -sum(part_load_power_kw * reached_pct / (100 + reached_pct)) / 6000 as lost_mwh
    from (
        select
            turbine_id,
            detected_at,
            part_load_power_kw,
            date_diff('day', started_at, interval_start) // 7 + 1 as week_number,
            change_pct * least(week_number / ramp_weeks, 1) as reached_pct
        from changes
        inner join {{ ref('int_records_flagged') }} using (turbine_id)
        where
            is_real and exclusion_reason is null
            and interval_start >= started_at and coalesce(interval_start < ended_at, true)
    )
    group by all
),

nearest as (
    select
        changes.turbine_id,
        changes.detected_at,
        arg_min(
            { 'category': events.category, 'started_at': events.started_at },
            (
                abs(epoch(events.started_at - changes.started_at) - {{ half_week_s }}),
                events.category
            )
        ) as event
    from changes
    inner join events on changes.turbine_id = events.turbine_id
    group by all
),

figures as (
    select
        changes.*,
        if(is_real, -change_pct / 100 * part_load_mwh, null) as annual_loss_mwh,
        -upper_pct / 100 * part_load_mwh as annual_loss_lower_mwh,
        -lower_pct / 100 * part_load_mwh as annual_loss_upper_mwh,
        lost_mwh,
        event['category'] as nearest_event_category,
        event['started_at'] as nearest_event_at,
        {% for signal, name in [
            ('power', 'own_pct'), ('full_load_power', 'full_pct'), ('uneven_pitch', 'uneven_deg')
        ] %}
            list_first(list_filter(evidence, lambda e: e['signal'] = '{{ signal }}'))['size']
                as {{ name }},
        {% endfor %}
        list_bool_or(list_transform(
            evidence,
            lambda e: e['signal'] = 'power' and abs(e['size']) > {{ moved_errors() }} * e['error']
        )) as own_has_moved,
        regexp_replace(array_to_string(list_transform(possible_causes, lambda cause: case cause
            when 'aerodynamic' then 'the blades'
            when 'electrical' then 'the generator or converter'
            when 'surroundings' then 'its wind or its neighbours'
            when 'yaw' then 'a yaw error'
            when 'meter' then 'the power meter'
            when 'rating' then 'another rated power'
            when 'blade_pitch' then 'the pitch of one blade'
            else 'the ' || cause
        end), ', '), ', ([^,]*)$', ' or \1') as causes
    from changes
    left join {{ ref('int_part_load_energy') }} using (turbine_id)
    left join lost using (turbine_id, detected_at)
    left join nearest using (turbine_id, detected_at)
),

explained as (
    select
        turbine_id,
        started_at,
        earliest_start_at,
        latest_start_at,
        detected_at,
        ended_at,
        shape,
        if(shape = 'drift', started_at + to_weeks(ramp_weeks::integer), null) as grew_until,
        change_pct,
        lower_pct,
        upper_pct,
        likely_cause,
        possible_causes,
        annual_loss_mwh,
        annual_loss_lower_mwh,
        annual_loss_upper_mwh,
        lost_mwh,
        nearest_event_category,
        nearest_event_at,
        turned_at,
        turn_deg,
        concat_ws(
            ' ',
            format(
                '{} {} about {}{}.',
                case
                    when change_pct is not null
                        then format(
                            'Power below rated {} by {:+.1f} % (90 % interval {:+.1f} to {:+.1f})',
                            if(is_real, 'changed', 'may have changed'),
                            change_pct, lower_pct, upper_pct
                        )
                    when likely_cause = 'anemometer'
                        then format(
                            'The measured wind {} against the power, which did not follow it,',
                            if(own_pct < 0, 'rose', 'fell')
                        )
                    when likely_cause = 'meter'
                        then format(
                            'Recorded power changed by {:+.1f} % at full load, and about as much '
                            || 'below it,',
                            full_pct
                        )
                    when possible_causes = ['rating']
                        then format('Power at full load changed by {:+.1f} %', full_pct)
                    when 'surroundings' not in possible_causes then 'Its operation changed'
                    when likely_cause = 'surroundings' and own_has_moved
                        then 'Power moved against its neighbours, which changed themselves,'
                    when own_has_moved then 'Power moved against its neighbours'
                    else 'Power moved against its neighbours, but not against its own curve,'
                end,
                if(shape = 'drift', 'gradually from', 'from'),
                started_at::date,
                coalesce(' until ' || ended_at::date, '')
            ),
            format(
                'Its measured direction jumped by {:+.0f} degrees on {}, and such a yaw error '
                || 'costs about {:.1f} %.',
                turn_deg, turned_at::date, turn_loss_pct
            ),
            if('blade_pitch' in possible_causes, format(
                'Its blades moved {:.1f} degrees {} in pitch.',
                abs(uneven_deg), if(uneven_deg > 0, 'further apart', 'closer together')
            ), null),
            format('The signals point to {}.', causes),
            if(
                change_pct < 0 and 'anemometer' in possible_causes,
                'Inspecting the blades, or checking the anemometer against another, would settle '
                || 'whether energy is lost.',
                null
            ),
            if(lower_pct * upper_pct > 0, format(
                'That is {:.0f} MWh a year {}{}.',
                abs(annual_loss_mwh),
                if(annual_loss_mwh > 0, 'less', 'more'),
                if(ended_at is null, '', ', while it lasted')
            ), null),
            if(
                abs(date_diff('day', started_at, nearest_event_at)) <= {{ max_event_days }},
                format(
                    'The log has {} on {}.',
                    replace(replace(nearest_event_category, 'other', 'work'), '_', ' '),
                    nearest_event_at::date
                ),
                null
            )
        ) as explanation
    from figures
)

select * from explained
order by turbine_id, detected_at
