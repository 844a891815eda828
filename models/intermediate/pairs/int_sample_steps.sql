{#
    The samples of the turbines in pairs, read at common instants. Each value is the latest before
    its instant, and is not averaged. So a turbine that reports on change is weighted by time too.
#}
{% set names = sampled_signals() | map(attribute='name') | list %}
{% set pitches = ['pitch_deg', 'pitch_a_deg', 'pitch_b_deg', 'pitch_c_deg'] %}
{% set signals = {
    'power_kw': ['power_kw'] | select('in', names) | list,
    'pitch_deg': pitches | select('in', names) | list
} %}
{% set step_us = 'round(1e6 * ' ~ setting('pair_sample_step_s') ~ ')::bigint' %}

with members as (
    select
        turbine_id,
        min(before_first_day) - 1 as first_day,
        max(after_last_day) + 1 as last_day
    from (
        select
            before_first_day,
            after_last_day,
            unnest(list_prepend(turbine_id, controls)) as turbine_id
        from {{ ref('int_cases') }}
        where 'power_vs_power' in methods and len(controls) > 0
    )
    group by all
),

samples as (
    select * from {{ source('landing', 'scada_samples') }}
    inner join members using (turbine_id)
    where timestamp::date between first_day and last_day
),

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

{% for signal, columns in signals.items() %}
    {% set value = 'coalesce(' ~ (columns + ['null::double']) | join(', ') ~ ')' %}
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
    left join held_pitch_deg using (turbine_id, step)
),

shifted as (
    select
        stamped.turbine_id,
        read_at + to_minutes(coalesce(shifts.minutes, 0)) as instant,
        time_bucket(interval 10 minutes, instant) as interval_start,
        power_kw,
        pitch_deg
    from stamped
    left join shifts
        on
            stamped.turbine_id = shifts.turbine_id
            and stamped.read_interval >= shifts.started_at
            and stamped.read_interval < shifts.ended_at
)

select * from shifted
