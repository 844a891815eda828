{# Nothing in here moves while a limit goes on, so that a new day leaves the past as it was. #}
{#
    `binding_ms` is the last bin below the cap. It is set against the highest of several neighbours'
    winds, so the turbine's own mean is then at about four fifths of the cap, where gusts cost little.
#}

{# A judgement: enough that one is in free wind, and few enough to be near. #}
{% set neighbour_count = 3 %}

with limits as (
    select * from {{ ref('int_operating_limits') }}
    inner join {{ ref('stg_turbines') }} using (turbine_id)
    where is_standing
),

curves as (
    select * from {{ ref('int_limit_curves') }}
),

recorded as (
    select distinct turbine_id from curves
),

neighbours as (
    select
        own.turbine_id,
        list(other.turbine_id order by distance_m, other.turbine_id)[:{{ neighbour_count }}]
            as neighbour_ids
    from recorded as own
    inner join recorded as other on own.turbine_id <> other.turbine_id
    left join {{ ref('int_turbine_distances') }} as distances
        on own.turbine_id = distances.turbine_id and other.turbine_id = distances.other_id
    group by all
)

select
    turbine_id,
    started_at::date as first_day,
    if(is_ongoing, null, ended_at::date) as last_day,
    if(pattern = 'farm', 'always', pattern) as pattern,
    condition_from,
    condition_to,
    neighbour_ids,
    -- A meter that reads low looks like such a cap.
    if(evidence <> 'setpoint' and not is_logged, round(limit_kw / rated_power_kw, 2), null)
        as flat_top_load,
    -- A mode for some hours or directions may lower the whole curve, so there all wind counts.
    if(pattern in ('always', 'farm'), coalesce(
        (
            select max(curves.bin_ms) from curves
            where
                curves.turbine_id = limits.turbine_id
                and curves.month_start = date_trunc('month', limits.started_at)
                and curves.load <= limits.limit_kw / limits.rated_power_kw
        ),
        round({{ wind_from_load_ms('limit_kw / rated_power_kw') }}, 1)
    ), null) as binding_ms
from limits
left join neighbours using (turbine_id)
