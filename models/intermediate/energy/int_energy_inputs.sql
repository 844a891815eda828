-- depends_on: {{ ref('preparation_checks') }}
{{ config(materialized='monthly') }}
{# Each record as the accounts need it, and whether other records may be valued by it. #}

{# A judgement: narrow enough to follow a neighbour's wake. #}
{% set sector_deg = 10 %}
{# A judgement: an anemometer that does not move in a whole hour is frozen. #}
{% set frozen_records = 6 %}
{# A judgement: an hour of inferred curtailment in a day is a limit, and no stray reading. #}
{% set held_back_records = 6 %}
{# A judgement: whole weeks, as long as a long stop, and few enough to leave the fit its data. #}
{% set held_out_every_weeks = 8 %}
{# A judgement: from this share of a cap on, a record may have lost to it. #}
{% set near_cap_share = 0.9 %}

with records as (
    select * from {{ ref('int_records_flagged') }}
    where not is_before_commissioning
),

era5 as (
    select
        interval_start,
        wind_speed_ms as era5_wind_ms
    from {{ ref('int_era5_intervals') }}
),

-- Turbines take turns, so that a young farm never holds out all that it has.
turns as (
    select
        turbine_id,
        row_number() over (order by turbine_id) as turn
    from {{ ref('stg_turbines') }}
),

frozen_hours as (
    select
        turbine_id,
        date_trunc('hour', interval_start) as hour_start,
        true as is_frozen
    from records
    where is_idling
    group by all
    having count(wind_speed_ms) >= {{ frozen_records }} and min(wind_speed_ms) = max(wind_speed_ms)
),

-- Studies know a standing cap by the neighbours' wind, which misses some records that reach it.
standing_caps as (
    select
        records.turbine_id,
        records.interval_start,
        true as is_under_cap,
        arg_min(limit_id, (limit_kw, limit_id))
        filter (where power_kw >= {{ near_cap_share }} * limit_kw) as reached_id
    from records
    inner join {{ ref('int_limit_months') }} as limits
        on records.turbine_id = limits.turbine_id and records.month_start = limits.month_start
    where is_standing_cap and interval_start >= in_force_from and interval_start < in_force_to
    group by all
),

-- A limit that was found flags all of its records as inferred, held back or not.
signs as (
    select
        turbine_id,
        interval_start,
        is_curtailment_inferred as is_seen_held
    from {{ ref('int_records_operating') }}
),

limited as (
    select
        * replace (coalesce(limit_id, reached_id) as limit_id),
        date_trunc('hour', interval_start) as hour_start,
        interval_start::date as day,
        coalesce(limit_id, reached_id) is not null or is_curtailment_logged as is_limited
    from records
    inner join signs using (turbine_id, interval_start)
    left join {{ ref('int_limit_intervals') }} using (turbine_id, interval_start)
    left join standing_caps using (turbine_id, interval_start)
),

-- Pitch shows a limit only where it binds, so the rest of such a day is picked for its low power.
held_back_days as (
    select
        turbine_id,
        day,
        true as is_held_back_day
    from limited
    where is_curtailment_inferred and not is_limited
    group by all
    having count(*) >= {{ held_back_records }}
),

narrowed as (
    select
        turbine_id,
        interval_start,
        month_start,
        rated_power_kw,
        -- Power that is held at a limit is meant to be constant.
        if(
            not is_limited and list_contains(stuck_signals, 'power_kw')
            or list_contains(misread_signals, 'rated_power_kw'),
            null,
            power_kw
        ) as power_kw,
        power_max_kw,
        power_setpoint_kw,
        wind_speed_ms,
        if(
            is_frozen or list_contains(stuck_signals, 'wind_speed_ms'),
            null,
            normalised_wind_speed_ms
        ) as curve_wind_ms,
        era5_wind_ms,
        coalesce(floor(wind_direction_deg / {{ sector_deg }}), -1)::integer as sector,
        limit_id,
        coalesce(allows_running, false) as allows_running,
        alarm_seconds,
        is_idling,
        is_transient,
        power_min_kw is not null as has_power_min,
        is_limited,
        is_curtailment_logged,
        is_seen_held as is_curtailment_inferred,
        is_held_back_day is not null as is_held_back_day,
        is_icing,
        coalesce(air_temperature_c < {{ setting('icing_temperature_c') }}, false) as is_cold,
        is_excluded_by_user,
        coalesce(exclusion_reason, 'toggled') = 'toggled' as is_normal,
        is_normal and not is_limited and is_under_cap is null and held_back_days.day is null
            as is_reference,
        ((day - date '1900-01-01') // 7 + turn) % {{ held_out_every_weeks }} = 0 as is_held_out
    from limited
    inner join turns using (turbine_id)
    left join frozen_hours using (turbine_id, hour_start)
    left join held_back_days using (turbine_id, day)
    left join era5 using (interval_start)
)

select * from narrowed
