{#
    CTEs that read a CTE `samples` at common instants, and end in `steps`. Each value is the latest
    before its instant, and is not averaged. So a turbine that reports on change is weighted by time
    too. `signals` gives each signal's columns, and must have `power_kw`.
#}
{% macro sample_steps(signals) -%}
{% set names = sampled_signals() | map(attribute='name') | list %}
{% set step_us = 'round(1e6 * ' ~ setting('sample_step_s') ~ ')::bigint' %}

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

{% for signal, columns in signals.items() %}
    {% set value = 'coalesce(' ~ (columns | select('in', names) | list + ['null::double']) | join(', ') ~ ')' %}
    held_{{ signal }} as (
        select
            turbine_id,
            {{ signal }},
            unnest(range(first_step, least(next_step, lapsed_step))) as step
        from (
            select
                turbine_id,
                (epoch_us(timestamp) - 1) // {{ step_us }} + 1 as first_step,
                arg_max({{ value }}, (timestamp, {{ value }})) as {{ signal }},
                (max(epoch_us(timestamp)) + (1e6 * {{ setting('sample_hold_limit_s') }})::bigint)
                // {{ step_us }} + 1 as lapsed_step,
                lead(first_step) over (partition by turbine_id order by first_step) as next_step
            from samples
            where {{ value }} is not null
            group by turbine_id, first_step
        )
    ),
{% endfor %}

stamped as (
    select
        *,
        make_timestamp(step * {{ step_us }}) as read_at,
        time_bucket(interval 10 minutes, read_at) as read_interval
    from held_power_kw
    {% for signal in signals if signal != 'power_kw' %}
        left join held_{{ signal }} using (turbine_id, step)
    {% endfor %}
),

steps as (
    select
        stamped.turbine_id,
        read_at + to_minutes(coalesce(shifts.minutes, 0)) as instant,
        time_bucket(interval 10 minutes, instant) as interval_start,
        {{ signals | join(', ') }}
    from stamped
    left join shifts
        on
            stamped.turbine_id = shifts.turbine_id
            and stamped.read_interval >= shifts.started_at
            and stamped.read_interval < shifts.ended_at
)
{%- endmacro %}
