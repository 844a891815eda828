{# The state of each record in a toggle study, by the source that the study follows. #}

{# A judgement: without dates, a campaign reaches this many usual spells beyond its switches. #}
{% set end_spells = 2 %}

with recorded as (
    select
        min(interval_start) as first_at,
        max(interval_start) + interval 10 minutes as last_at
    from {{ ref('int_scada_merged') }}
),

campaigns as (
    select
        * exclude (source),
        source as stated_source,
        greatest(first_day::timestamp, first_at) as from_at,
        least((last_day + 1)::timestamp, last_at) as to_at
    from {{ ref('farm_toggles') }}
    cross join recorded
    where is_switched
),

turns as (
    select
        *,
        unnest(range(ceil(date_diff('minute', first_day, to_at) / minutes)::bigint)) as turn
    from campaigns
    where minutes is not null
),

offered as (
    select
        study_id,
        turbine_id,
        'schedule' as source,
        true as is_own,
        first_day + to_minutes(turn * minutes) as started_at,
        started_at + to_minutes(minutes) as ended_at,
        turn % 2 = 0 as is_on
    from turns
    union all
    select
        campaigns.study_id,
        campaigns.turbine_id,
        spells.source,
        spells.turbine_id is not null as is_own,
        spells.started_at,
        spells.ended_at,
        spells.is_on
    from campaigns
    inner join {{ ref('int_toggle_spells') }} as spells
        on coalesce(spells.turbine_id, campaigns.turbine_id) = campaigns.turbine_id
),

bounded as (
    select
        *,
        {{ end_spells }} * median(epoch(ended_at - started_at)) over by_source as reach_s,
        greatest(from_at, if(
            first_day is null, min(ended_at) over by_source - to_seconds(reach_s), null
        )) as first_counted_at,
        least(to_at, if(
            last_day is null, max(started_at) over by_source + to_seconds(reach_s), null
        )) as last_counted_at
    from offered
    inner join campaigns using (study_id, turbine_id)
    where started_at < to_at and ended_at > from_at
    window by_source as (partition by study_id, turbine_id, source)
),

touched as (
    select
        *,
        {{ intervals_touched(
            'greatest(started_at, first_counted_at)', 'least(ended_at, last_counted_at)'
        ) }} as interval_start
    from bounded
),

-- A turbine's own rows of the log come before those for every test turbine.
own_first as (
    select * from touched
    qualify is_own = max(is_own) over (partition by study_id, turbine_id, source, interval_start)
),

by_source as (
    select
        study_id,
        turbine_id,
        source,
        stated_source,
        interval_start,
        arg_min(is_on, started_at) as is_on,
        case
            when max(started_at) > interval_start then 'switch'
            when min(ended_at) < interval_start + interval 10 minutes then 'switch'
            when max(started_at + to_seconds(60 * settling_minutes)) > interval_start
                then 'settling'
        end as unsettled
    from own_first
    group by study_id, turbine_id, source, stated_source, interval_start
),

-- With none stated, the log comes before SCADA.
followed as (
    select
        *,
        coalesce(stated_source, min(source) over (partition by study_id, turbine_id))
            as followed_source,
        if(count(*) filter (where unsettled is null) over by_record > 1, (
            count(distinct is_on) filter (where unsettled is null) over by_record > 1
        ), null) as disagrees
    from by_source
    window by_record as (partition by study_id, turbine_id, interval_start)
    qualify source = followed_source
),

spans as (
    select
        study_id,
        turbine_id,
        source,
        unnest(generate_series(min(interval_start), max(interval_start), interval 10 minutes))
            as interval_start
    from followed
    group by study_id, turbine_id, source
),

switched as (
    select
        study_id,
        turbine_id,
        interval_start,
        spans.source,
        is_on,
        if(is_on is null, 'no_state', followed.unsettled) as unsettled,
        disagrees
    from spans
    left join followed using (study_id, turbine_id, interval_start)
),

sizes as (
    select
        study_id,
        count(*) as switched_count
    from campaigns
    group by study_id
),

-- The rest of a group has the state on which the switched turbines agree.
agreed as (
    select
        study_id,
        interval_start,
        min(source) as source,
        count(switched.is_on) = any_value(switched_count)
        and min(switched.is_on) = max(switched.is_on) as is_agreed,
        if(is_agreed, min(switched.is_on), null) as is_on,
        if(is_agreed, max(switched.unsettled), 'no_state') as unsettled,
        bool_or(disagrees) as disagrees
    from switched
    inner join sizes using (study_id)
    group by study_id, interval_start
)

select * from switched
union all by name
select
    agreed.* exclude (is_agreed),
    members.turbine_id
from agreed
inner join {{ ref('farm_toggles') }} as members using (study_id)
where not members.is_switched
