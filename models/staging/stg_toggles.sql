-- depends_on: {{ ref('landing_checks') }}
{{ config(materialized='view') }}

{# A judgement: drops a historian's rounding error, and keeps one second in ten minutes. #}
{% set share_decimals = 3 %}
{% set sampled_state = 'toggle_state' if 'toggle_state' in sampled_columns() else 'null::double' %}

with logged as (
    select * from {{ source('landing', 'toggles') }}
),

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

scada as (
    select
        turbine_id,
        timestamp,
        toggle_state,
        true as is_record,
        source_file,
        source_line
    from {{ source('landing', 'scada') }}
    where toggle_state is not null
    union all
    select
        turbine_id,
        timestamp,
        {{ sampled_state }} as toggle_state,
        false as is_record,
        source_file,
        source_line
    from {{ source('landing', 'scada_samples') }}
    where {{ sampled_state }} is not null
),

shifted as (
    select
        scada.* exclude (timestamp),
        scada.timestamp + to_minutes(coalesce(shifts.minutes, 0)) as started_at
    from scada
    left join shifts
        on
            scada.turbine_id = shifts.turbine_id
            and {{ interval_start('scada.timestamp') }} >= shifts.started_at
            and {{ interval_start('scada.timestamp') }} < shifts.ended_at
),

combined as (
    select
        *,
        'log' as source,
        false as is_record
    from logged
    union all by name
    select
        *,
        'scada' as source,
        if(is_record, started_at + interval 10 minutes, null) as ended_at
    from shifted
)

select
    * exclude (toggle_state),
    if(isnan(toggle_state), null, round(toggle_state, {{ share_decimals }})) as on_share
from combined
