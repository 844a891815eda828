{#
    Each signal against the turbine's own reference curve, in the part of it that tells.

    Under a limit only some winds or hours are left. The weather moves those otherwise than the
    rest, and would no longer cancel against the neighbours. So such a week is set against the same
    part of the reference, and gets added what the rest of the week did to the free neighbours.
#}

{# A judgement: power and speed follow the wind from just above cut-in to the knee of the curve. #}
{% set min_load = 0.02 %}
{% set max_load = 0.75 %}
{#
    A judgement: the controller's schedules show once the rotor has started, and until gusts reach
    rated power or speed.
#}
{% set schedule_min_load = 0.1 %}
{% set fine_pitch_max_load = 0.45 %}
{% set speed_max_load = 0.6 %}
{# A judgement: about half of the 1/3 % of speed per 1 % of power that a torque law gives. #}
{% set min_speed_elasticity = 0.15 %}
{# A judgement: at lower load a gearbox's losses hardly warm it. #}
{% set heat_min_load = 0.2 %}
{# A judgement: a sector with this many records keeps half of its offset. #}
{% set half_offset_records = 50 %}
{# A judgement: hours above rated are scarce, so pitch makes do with fewer than other signals. #}
{% set min_pitch_week_hours = 2 %}
{#
    Kelmarsh: lulls scatter the weeks by 0.8 % from 95 % load, and by 0.5 % from here. So steady a
    signal needs only an hour.
#}
{% set plateau_load = 0.98 %}
{% set min_plateau_week_hours = 1 %}

{% set enough_hours = repeatable('hour_count')
    ~ " >= case signal when 'pitch' then " ~ min_pitch_week_hours
    ~ " when 'full_load_power' then " ~ min_plateau_week_hours
    ~ ' else ' ~ min_week_hours() ~ ' end' %}

with limit_weeks as (
    select * from {{ ref('int_limit_weeks') }}
),

cells as (
    select * from {{ ref('int_signal_cells') }}
    where week_start < (select whole_weeks_ended_at from {{ ref('int_whole_weeks') }})
),

reference_cells as (
    select * from cells
    where is_reference
),

curves as (
    {{ signal_curves('reference_cells') }}
),

-- A schedule is exact, so its bins count alike, whatever the week's wind.
schedule_shares as (
    select
        turbine_id,
        signal,
        week_start,
        bin,
        sector,
        least({{ max_schedule_bin_records() }} / sum(record_count), 1) as schedule_share
    from cells
    where signal in ('power_at_speed', 'fine_pitch')
    group by all
),

-- `unit` is how much of the signal makes one per cent, or one degree.
watched as (
    select
        *,
        case
            when signal like '%pitch' or signal like '%temperature' then 1
            when signal = 'power_at_speed' then -slope * x / 100
            else y / 100
        end as unit
    from curves
    where
        slope is not null
        and case signal
            when 'pitch' then load >= {{ full_load() }}
            when 'full_load_power' then load >= {{ plateau_load }}
            when 'uneven_pitch' then load >= {{ schedule_min_load }}
            when 'fine_pitch'
                then load between {{ schedule_min_load }} and {{ fine_pitch_max_load }}
            -- Where the rotor is held at a speed limit, its speed says nothing about power.
            when 'power_at_speed'
                then
                    load between {{ schedule_min_load }} and {{ speed_max_load }}
                    and slope * x / y > {{ min_speed_elasticity }}
            when 'gearbox_oil_temperature' then load >= {{ heat_min_load }}
            when 'gearbox_bearing_temperature' then load >= {{ heat_min_load }}
            else load between {{ min_load }} and {{ max_load }}
        end
),

residuals as (
    select
        cells.* exclude (x_sum, y_sum, load_sum),
        cells.record_count * watched.load as load_sum,
        if(signal in ('power', 'rotor_speed', 'pitch'), x, null) as wind_ms,
        coalesce(schedule_share, 1) as share,
        share * record_count * unit as unit_sum,
        share * (y_sum - record_count * y - slope * (x_sum - record_count * x)) as residual_sum
    from cells
    inner join watched using (turbine_id, signal, bin)
    left join schedule_shares using (turbine_id, signal, week_start, bin, sector)
),

-- The flow round the nacelle depends on direction. A rare sector's offset is drawn towards zero.
sectors as (
    select
        turbine_id,
        signal,
        sector,
        sum(residual_sum) / sum(unit_sum) / (1 + {{ half_offset_records }} / sum(record_count))
            as sector_offset
    from residuals
    where is_reference
    group by all
),

levelled as (
    select * replace (residual_sum - coalesce(sector_offset, 0) * unit_sum as residual_sum)
    from residuals
    left join sectors using (turbine_id, signal, sector)
),

free_weeks as (
    select
        turbine_id,
        signal,
        week_start,
        sum(residual_sum) / sum(unit_sum) as residual,
        sum(load_sum) / sum(record_count) as load,
        sum(record_count) / 6 as hour_count
    from levelled
    anti join limit_weeks using (turbine_id, week_start)
    group by all
    having {{ enough_hours }}
),

compared as (
    select distinct
        turbine_id as limited_id,
        limits as left_out,
        binding_ms,
        unnest([turbine_id, neighbour_id]) as member_id
    from limit_weeks
    left join {{ ref('int_watch_neighbours') }} using (turbine_id)
),

-- In a neighbour's wake, its wind can be light while the turbine's own reaches the cap.
kept as (
    select * from compared
    inner join levelled on compared.member_id = levelled.turbine_id
    where not coalesce(list_has_any(limits, left_out) or wind_ms > binding_ms, false)
),

kept_bins as (
    select
        left_out,
        turbine_id,
        signal,
        bin,
        sum(residual_sum) / sum(unit_sum) as bin_offset
    from kept
    where is_reference
    group by all
    having {{ repeatable('sum(record_count)') }} >= {{ min_reference_bin_records() }}
),

kept_weeks as (
    select
        kept.limited_id,
        kept.turbine_id,
        kept.signal,
        kept.week_start,
        sum(residual_sum - bin_offset * unit_sum) / sum(unit_sum) as residual,
        sum(load_sum) / sum(record_count) as load,
        sum(record_count) / 6 as hour_count
    from kept
    inner join kept_bins using (left_out, turbine_id, signal, bin)
    semi join limit_weeks
        on
            kept.limited_id = limit_weeks.turbine_id and kept.week_start = limit_weeks.week_start
            and kept.left_out = limit_weeks.limits
    group by all
    having {{ enough_hours }}
),

-- The weather does not move what the controller sets.
rest as (
    select
        limited_id as turbine_id,
        signal,
        week_start,
        avg(free_weeks.residual - kept_weeks.residual) as rest_offset
    from kept_weeks
    inner join free_weeks using (turbine_id, signal, week_start)
    where signal not in ('fine_pitch', 'uneven_pitch', 'full_load_power')
    group by limited_id, signal, week_start
),

weeks as (
    select * from free_weeks
    union all by name
    select
        * exclude (limited_id, rest_offset)
        replace (residual + coalesce(rest_offset, 0) as residual)
    from kept_weeks
    left join rest using (turbine_id, signal, week_start)
    where turbine_id = limited_id
)

select {{ all_with_repeatable(['residual', 'load', 'hour_count']) }} from weeks
order by turbine_id, signal, week_start
