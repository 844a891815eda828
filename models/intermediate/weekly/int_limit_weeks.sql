{#
    The standing limits whose conditions are left out of a turbine's week, and out of the reference
    that this week is set against. Other weeks stay as they were.
#}

{# A judgement: under a limit for more of it, the reference knows too little of those conditions. #}
{% set max_reference_share = 0.5 %}

with limits as (
    select
        *,
        coalesce(last_day, whole_weeks_ended_at) as ended_at,
        epoch(least(ended_at, reference_ended_at) - greatest(first_day, reference_started_at))
        > {{ max_reference_share }} * epoch(reference_ended_at - reference_started_at)
            as fills_reference
    from {{ ref('int_limit_conditions') }}
    inner join {{ ref('int_reference_periods') }} using (turbine_id)
    cross join {{ ref('int_whole_weeks') }}
),

weeks as (
    select
        turbine_id,
        first_day,
        binding_ms,
        unnest(generate_series(
            date_trunc('week', if(fills_reference, reference_started_at, first_day)),
            if(fills_reference, whole_weeks_ended_at, ended_at),
            interval 1 week
        )) as week_start
    from limits
)

select
    turbine_id,
    week_start,
    list({{ limit_key('turbine_id', 'first_day') }} order by first_day) as limits,
    min(binding_ms) as binding_ms
from weeks
group by turbine_id, week_start
