{#
    Power is the weekly model's to watch, wherever a turbine has neighbours enough for it. The chart
    of the weekly signals watches the other signals, and the power of the other turbines.
#}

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

charted as (
    select
        * replace (
            if(is_modelled and alarm['signal'] = 'power', null, alarm) as alarm
        )
    from {{ ref('fitted_charts') }}
    left join (
        select distinct
            turbine_id,
            true as is_modelled
        from modelled
    ) as turbines using (turbine_id)
)

select modelled.* replace (coalesce(modelled.alarm, charted.alarm) as alarm)
from modelled
left join charted using (turbine_id, week_start)
union all by name
select * exclude (is_modelled) from charted
anti join modelled using (turbine_id, week_start)
where is_modelled is null
union all by name
-- Another signal's alarm may fall in a week that gave the model no whole hours.
select
    turbine_id,
    week_start,
    alarm
from charted
anti join modelled using (turbine_id, week_start)
where is_modelled and alarm is not null
