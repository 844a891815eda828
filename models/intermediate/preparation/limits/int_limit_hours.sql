{{ config(materialized='monthly') }}

{#
    Judgements. A controller holds a limit to within this load, where the wind moves power by ten
    times as much. Near rated power the controller itself is the limit, and near cut-in all is flat.
#}
{% set flat_load = 0.006 %}
{% set max_held_load = 0.93 %}
{% set min_flat_load = 0.1 %}
{# A judgement: records that scatter round the curve are seldom both flat and this far below. #}
{% set min_shortfall_load = 0.04 %}
{# A judgement: between these loads a reduced curve shows as a ratio. #}
{% set min_curve_load = 0.1 %}
{% set max_curve_load = 0.9 %}

with records as (
    select
        *,
        -- Without an anemometer, the other turbines say what the wind allowed.
        coalesce(curve_load, max(load) over (partition by interval_start)) as allowed_load,
        coalesce(
            abs(load - lag(load) over in_time) < {{ flat_load }}
            and interval_start - lag(interval_start) over in_time = interval 10 minutes,
            false
        ) as repeats
    from {{ ref('int_limit_records') }}
    window in_time as (partition by turbine_id, month_start order by interval_start)
),

judged as (
    select
        *,
        allowed_load - load > {{ min_shortfall_load }} and load < {{ max_held_load }} as is_short,
        case
            when capped_kw is not null then 'setpoint'
            when not is_short then null
            when is_curtailment_inferred then 'pitch'
            when
                load > {{ min_flat_load }} and (
                    (repeats and (lag(repeats) over in_time or lead(repeats) over in_time))
                    or (lead(repeats) over in_time and lead(repeats, 2) over in_time)
                )
                then 'flat_top'
        end as evidence,
        curve_load between {{ min_curve_load }} and {{ max_curve_load }} as is_on_slope
    from records
    window in_time as (partition by turbine_id, month_start order by interval_start)
)

select
    turbine_id,
    date_trunc('hour', interval_start) as hour_start,
    rated_power_kw,
    max(load) as top_load,
    max(allowed_load) as top_allowed_load,
    count(evidence) as held_count,
    count(evidence) filter (where is_curtailment_logged) as logged_count,
    max(evidence) as evidence,
    max(coalesce(capped_kw / rated_power_kw, load)) filter (where evidence is not null)
        as held_load,
    min(interval_start) filter (where evidence is not null) as first_held_at,
    max(interval_start) filter (where evidence is not null) as last_held_at,
    max(allowed_load - load) filter (where evidence is not null) as shortfall_load,
    {% for half, side in [('early', '<'), ('late', '>=')] %}
        {% set counted = 'filter (where is_on_slope and minute(interval_start) ' ~ side ~ ' 30)' %}
        {{ repeatable('sum(load) ' ~ counted ~ ' / sum(curve_load) ' ~ counted) }}
            as {{ half }}_ratio,
        avg(is_curtailment_inferred::integer) {{ counted }} as {{ half }}_pitched_share,
    {% endfor %}
    bool_or(is_curtailment_logged) as is_logged,
    {{ repeatable(circular_mean_deg(
        'sum(sin(radians(wind_direction_deg)))', 'sum(cos(radians(wind_direction_deg)))'
    )) }} as direction_deg,
    {{ repeatable('avg(air_temperature_c)') }} as temperature_c
from judged
left join {{ ref('int_directions') }} using (turbine_id, interval_start)
group by all
