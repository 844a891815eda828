{{ config(materialized='view') }}

{# A judgement: lets a stopped turbine, whose set point is zero, read a few kW. #}
{% set setpoint_slack_kw = 10 %}

with records as not materialized (
    select
        * exclude (timestamp, toggle_state),
        timestamp as interval_start
    from {{ source('landing', 'scada') }}
),

from_samples as not materialized (
    select * from {{ ref('stg_sample_intervals') }}
),

turbines as (
    select * from {{ ref('stg_turbines') }}
),

combined as not materialized (
    select * from records
    union all by name
    select * from from_samples
),

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

-- Rows that are not shifted stay apart, so that a filter on their time reaches the landing table.
shifted as (
    {% for join, shift in [
        ('anti', ''), ('inner', ' + to_minutes(shifts.minutes) as interval_start')
    ] %}
        select
            combined.* exclude (interval_start),
            combined.interval_start{{ shift }}
        from combined
        {{ join }} join shifts
            on
                combined.turbine_id = shifts.turbine_id
                and combined.interval_start >= shifts.started_at
                and combined.interval_start < shifts.ended_at
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

-- For the staging checks. Twice is a judgement: beyond any overshoot, and short of a wrong unit.
select
    shifted.*,
    turbines.rated_power_kw,
    2 * shifted.power_setpoint_kw + {{ setpoint_slack_kw }} as twice_setpoint_kw,
    2 * turbines.rated_power_kw as twice_rated_power_kw
from shifted
inner join turbines using (turbine_id)
