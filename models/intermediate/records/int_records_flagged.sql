with records as (
    select * from {{ ref('int_records') }}
),

turbines as (
    select * from {{ ref('stg_turbines') }}
),

air as (
    select * from {{ ref('int_air_density') }}
),

months as (
    select * from {{ ref('int_controller_months') }}
),

alarms as (
    select * from {{ ref('int_alarm_intervals') }}
),

curtailment as (
    select * from {{ ref('int_curtailment_intervals') }}
),

idle as (
    select
        turbine_id,
        interval_start
    from records
    where coalesce(power_max_kw, power_kw) <= {{ setting('idle_power_kw') }}
),

beside_idle as (
    select distinct
        turbine_id,
        unnest([interval_start - interval 10 minutes, interval_start + interval 10 minutes])
            as interval_start
    from idle
),

joined as (
    select
        records.*,
        air.* exclude (turbine_id, interval_start),
        months.* exclude (turbine_id, month_start),
        turbines.rated_power_kw,
        turbines.cut_in_ms,
        turbines.cut_out_ms,
        records.power_kw / turbines.rated_power_kw as load,
        greatest(
            alarms.seconds, round(600 - records.ready_seconds), round(records.stopped_seconds), 0
        )::integer as logged_seconds,
        curtailment.seconds is not null as is_curtailment_logged,
        idle.turbine_id is not null as is_idling,
        beside_idle.turbine_id is not null as is_beside_idling
    from records
    inner join turbines using (turbine_id)
    inner join air using (turbine_id, interval_start)
    inner join months
        on
            records.turbine_id = months.turbine_id
            and date_trunc('month', records.interval_start) = months.month_start
    left join alarms
        on records.turbine_id = alarms.turbine_id and records.interval_start = alarms.interval_start
    left join curtailment
        on
            records.turbine_id = curtailment.turbine_id
            and records.interval_start = curtailment.interval_start
    left join idle
        on records.turbine_id = idle.turbine_id and records.interval_start = idle.interval_start
    left join beside_idle
        on
            records.turbine_id = beside_idle.turbine_id
            and records.interval_start = beside_idle.interval_start
),

flagged as (
    select
        *,
        least(logged_seconds, 600) as alarm_seconds,
        {{ normalised_wind_speed_ms('wind_speed_ms', 'air_density_kgm3') }}
            as normalised_wind_speed_ms,
        coalesce(list_has_any(implausible_signals, [
            'power_kw', 'power_min_kw', 'power_max_kw', 'wind_speed_ms',
            'pitch_deg', 'pitch_a_deg', 'pitch_b_deg', 'pitch_c_deg'
        ]), false) as is_implausible,
        not is_implausible
        and (power_kw is null or (wind_speed_ms is null and reports_wind_speed)) as is_missing,
        coalesce(wind_speed_ms not between cut_in_ms and cut_out_ms, false)
            as is_outside_operating_range,
        logged_seconds > 0 as is_alarm,
        -- Without a minimum, a start or stop shows only in the interval beside it.
        power_kw is not null and not is_idling
        and coalesce(power_min_kw <= {{ setting('idle_power_kw') }}, is_beside_idling)
            as is_transient,
        -- A stopped turbine's set point is often zero, which is no curtailment.
        not setpoint_follows_power and not is_idling
        and 100 * power_setpoint_kw / rated_power_kw < {{ setting('setpoint_curtailment_pct') }}
            as is_capped,
        -- Gusts above rated raise the mean pitch from half load on, and light winds near cut-in.
        not is_idling and not is_transient
        and load < 0.95 and (load >= 0.05 or wind_speed_ms > cut_in_ms + 3)
        and pitch_deg - fine_pitch_deg
        > {{ setting('pitch_curtailment_margin_deg') }}
        + 12 * pow(greatest(load - 0.5, 0) / 0.45, 2)
            as is_pitched_out,
        coalesce(is_capped or is_pitched_out, false) as is_curtailment_inferred
    from joined
),

with_reason as (
    select
        * exclude (
            reports_wind_speed, setpoint_follows_power, cut_in_ms, cut_out_ms, load,
            logged_seconds, is_beside_idling, is_capped, is_pitched_out
        ),
        case
            {% for reason in exclusion_reasons() %}
                when is_{{ reason }} then '{{ reason }}'
            {% endfor %}
        end as exclusion_reason
    from flagged
)

select * from with_reason
order by turbine_id, interval_start
