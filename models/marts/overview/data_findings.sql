{# A judgement: a nacelle's two directions, and the end of a loss, are dated to within this. #}
{% set same_turn_days = 14 %}

with warnings as (
    {% for layer in ['landing', 'staging', 'preparation'] %}
        select
            'quality_warning' as kind,
            replace(message, chr(10) || '  ', '; ') as message
        from {{ ref(layer ~ '_checks') }}
        where status = 'warned'
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

-- A jump that `performance_changes` gives as a yaw error is no fault of the compass.
turns as (
    select
        turbine_id,
        'northing_step' as kind,
        unnest([turned_at, ended_at]) as turned_at
    from {{ ref('performance_changes') }}
    where likely_cause = 'yaw'
),

sensors as (
    select found.* from {{ ref('int_sensor_findings') }} as found
    anti join turns
        on
            found.turbine_id = turns.turbine_id and found.kind = turns.kind
            and abs(date_diff('day', found.started_at, turns.turned_at)) <= {{ same_turn_days }}
),

findings as (
    select * from {{ ref('int_file_findings') }}
    union all by name
    select * from {{ ref('int_scale_findings') }}
    union all by name
    select * from {{ ref('int_signal_findings') }}
    union all by name
    select * from {{ ref('int_alarm_findings') }}
    union all by name
    select * from {{ ref('int_event_findings') }}
    union all by name
    select * from {{ ref('int_toggle_findings') }}
    union all by name
    select * from sensors
    union all by name
    select * from {{ ref('int_clock_findings') }}
    union all by name
    select * from {{ ref('int_study_findings') }}
    union all by name
    select * from {{ ref('int_grade_findings') }}
    union all by name
    select * from {{ ref('int_lifetime_findings') }}
    union all by name
    select * from {{ ref('int_rain_findings') }}
    union all by name
    select * from warnings
)

select
    turbine_id,
    kind,
    started_at,
    message
from findings
order by kind, turbine_id, message
