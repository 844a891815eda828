{#
    Power is the weekly model's to watch, wherever a turbine has neighbours enough for it. The chart
    of the weekly signals watches the other signals, and the power of the other turbines.
#}

{# A judgement: longer than a calm spell or a repair. #}
{% set max_gap_weeks = 6 %}

with modelled as (
    select
        turbine_id,
        week_start,
        change_pct,
        lower_limit_pct,
        upper_limit_pct,
        detectable_pct,
        reference_started_at,
        alarm
    from {{ ref('fitted_health') }}
    where neighbour_count > 0 and change_pct is not null
),

-- The chart takes over where the model has had no week for a while.
charted as (
    select
        charts.* replace (
            if(
                modelled.week_start > charts.week_start - interval {{ max_gap_weeks }} weeks
                and charts.alarm['signal'] = 'power',
                null,
                charts.alarm
            ) as alarm
        ),
        modelled.week_start > charts.week_start - interval {{ max_gap_weeks }} weeks as is_modelled
    from {{ ref('fitted_charts') }} as charts
    asof left join modelled
        on charts.turbine_id = modelled.turbine_id and charts.week_start >= modelled.week_start
)

select modelled.* replace (coalesce(modelled.alarm, charted.alarm) as alarm)
from modelled
left join charted using (turbine_id, week_start)
union all by name
select * exclude (is_modelled) from charted
anti join modelled using (turbine_id, week_start)
where is_modelled is not true
union all by name
-- Another signal's alarm may fall in a week that gave the model no whole hours.
select
    turbine_id,
    week_start,
    alarm
from charted
anti join modelled using (turbine_id, week_start)
where is_modelled and alarm is not null
