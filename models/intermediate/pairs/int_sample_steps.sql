{# The samples of the turbines in pairs, read at common instants. #}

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

{{ sample_steps({
    'power_kw': ['power_kw'],
    'pitch_deg': ['pitch_deg', 'pitch_a_deg', 'pitch_b_deg', 'pitch_c_deg']
}) }}

select * from steps
