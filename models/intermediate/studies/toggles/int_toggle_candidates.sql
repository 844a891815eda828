-- depends_on: {{ ref('preparation_checks') }}
{# The turbines that might serve as controls. The fit then looks at their records. #}

{# A judgement: a turbine that is on this much more often beside our on would hide as much of it. #}
{% set max_overlap = 0.2 %}

with members as (
    select * from {{ ref('farm_toggles') }}
),

states as (
    select * from {{ ref('int_toggle_states') }}
    where unsettled is null
),

others as (
    select
        members.study_id,
        members.turbine_id,
        other.turbine_id as control_id,
        members.controls is not null as is_named,
        distances.distance_m
    from members
    inner join {{ ref('stg_turbines') }} as other
        on members.controls is null or other.turbine_id in members.controls
    anti join members as own
        on members.study_id = own.study_id and other.turbine_id = own.turbine_id
    left join {{ ref('int_turbine_distances') }} as distances
        on members.turbine_id = distances.turbine_id and other.turbine_id = distances.other_id
),

also_on as (
    select
        turbine_id as control_id,
        interval_start,
        'study' as origin,
        study_id as name
    from states
    where is_on and {{ setting('studies_stand_alone') }} < 1 / 2
    union all
    select
        turbine_id as control_id,
        {{ intervals_touched('started_at', 'ended_at') }} as interval_start,
        source as origin,
        if(source = 'log', 'log', 'SCADA column') as name
    from {{ ref('int_toggle_spells') }}
    where is_on and turbine_id is not null
),

shares as (
    select
        *,
        if(is_on, 1, -1) / count(*) over (partition by study_id, turbine_id, is_on) as share
    from states
),

in_step as (
    select
        study_id,
        turbine_id,
        control_id,
        origin,
        name
    from shares
    inner join others using (study_id, turbine_id)
    inner join also_on using (control_id, interval_start)
    group by all
    having abs(sum(share)) > {{ max_overlap }}
),

remarks as (
    select
        study_id,
        turbine_id,
        control_id,
        bool_or(origin = 'study') as is_studied,
        'It is switched in step, by the ' || max(if(origin = 'study', 'study ', '') || name) || '.'
            as switched_too
    from in_step
    group by all
),

judged as (
    select
        others.*,
        switched_too,
        case
            when is_named then null
            when distance_m > 1000 * {{ setting('max_control_distance_km') }}
                then format('It stands {:.1f} km away.', distance_m / 1000)
            -- A state that every turbine reports is more likely a signal for the whole farm.
            when
                is_studied or bool_or(switched_too is null) over (partition by study_id, turbine_id)
                then switched_too
        end as objection
    from others
    left join remarks using (study_id, turbine_id, control_id)
)

select * from judged
