-- depends_on: {{ ref('landing_checks') }}
{{ config(materialized='monthly', meta={'reach': {'margin_days': 2}}) }}
{#
    The samples, read at common instants. Each value is the latest before its instant, and is not
    averaged. So a turbine that reports on change is weighted by time too.
#}
{% set names = sampled_signals() | map(attribute='name') | list %}
{% set step_us = 'round(1e6 * ' ~ setting('sample_step_s') ~ ')::bigint' %}
{% set signals = {
    'power_kw': ['power_kw'],
    'pitch_deg': ['pitch_deg', 'pitch_a_deg', 'pitch_b_deg', 'pitch_c_deg'],
    'generator_speed_rpm': ['generator_speed_rpm'],
    'rotor_speed_rpm': ['rotor_speed_rpm']
} %}

with samples as not materialized (
    select * from {{ source('landing', 'scada_samples') }}
),

{% for signal, columns in signals.items() %}
    {% set sampled = columns | select('in', names) | list + ['null::double'] %}
    {% set value = 'coalesce(' ~ sampled | join(', ') ~ ')' %}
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

steps as (
    select
        turbine_id,
        make_timestamp(step * {{ step_us }}) as instant,
        {{ interval_start('instant') }} as interval_start,
        {{ signals | join(', ') }}
    from held_power_kw
    {% for signal in signals if signal != 'power_kw' %}
        left join held_{{ signal }} using (turbine_id, step)
    {% endfor %}
)

select * from steps
