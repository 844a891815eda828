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
    select * from {{ ref('int_sensor_findings') }}
    union all by name
    select * from {{ ref('int_clock_findings') }}
    union all by name
    select * from {{ ref('int_study_findings') }}
    union all by name
    select * from {{ ref('int_lifetime_findings') }}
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
