{{ config(materialized='monthly', meta={'reach': {'margin_days': 7}}) }}
{#
    Each watched signal against what it follows: wind speed, load or pitch. A residual is linear in
    these sums, so nothing after this needs the records.
#}
{% set signals = [
    ('power', 'wind_ms', 'power_kw'),
    ('rotor_speed', 'wind_ms', 'speed_rpm'),
    ('pitch', 'wind_ms', 'pitch_deg'),
    ('era5_power', 'era5_ms', 'power_kw'),
    ('power_at_speed', 'load', 'speed_rpm'),
    ('fine_pitch', 'load', 'pitch_deg'),
    ('uneven_pitch', 'load', 'pitch_spread_deg'),
    ('full_load_power', 'shedding_deg', 'power_kw'),
    ('gearbox_oil_temperature', 'load', 'gearbox_oil_temperature_c'),
    ('gearbox_bearing_temperature', 'load', 'gearbox_bearing_temperature_c')
] %}
{% set directions = {'wind_ms': 'direction_deg', 'era5_ms': 'era5_direction_deg'} %}

{# A judgement: narrow enough for a schedule to be straight within a bin. #}
{% set load_bin_width = 0.05 %}
{# A judgement: power hardly follows the pitch at full load, where records are few. #}
{% set pitch_bin_width_deg = 2 %}
{% set widths = {'load': load_bin_width, 'shedding_deg': pitch_bin_width_deg} %}
{# A judgement: the usual twelve sectors. Records without a direction get one more, below zero. #}
{% set sector_deg = 30 %}

with era5 as (
    select
        interval_start,
        wind_speed_ms as era5_wind_speed_ms,
        wind_direction_deg as era5_direction_deg
    from {{ ref('int_era5_intervals') }}
),

-- A limited turbine is compared with its neighbours in the same records, so theirs are marked too.
compared as (
    select distinct
        turbine_id,
        unnest([turbine_id, neighbour_id]) as member_id
    from {{ ref('int_reference_periods') }}
    left join {{ ref('int_watch_neighbours') }} using (turbine_id)
),

exposure as (
    select
        member_id as turbine_id,
        interval_start,
        list_sort(flatten(list({{ limit_keys('compared.turbine_id', 'limit_spans') }}))) as limits
    from {{ ref('int_limit_exposure') }}
    inner join compared using (turbine_id)
    group by member_id, interval_start
),

blades as (
    select
        turbine_id,
        interval_start,
        greatest(pitch_a_deg, pitch_b_deg, pitch_c_deg)
        - least(pitch_a_deg, pitch_b_deg, pitch_c_deg) as spread_deg
    from {{ ref('int_scada_merged') }}
    where pitch_a_deg + pitch_b_deg + pitch_c_deg is not null
),

records as materialized (
    select
        *,
        date_trunc('week', interval_start) as week_start,
        {{ frost_weight('air_temperature_c') }} as weight,
        normalised_wind_speed_ms as wind_ms,
        {{ normalised_wind_speed_ms('era5_wind_speed_ms', 'air_density_kgm3') }} as era5_ms,
        power_kw / rated_power_kw as load,
        if(load > {{ pitch_mode_min_load() }}, pitch_deg, null) as shedding_deg,
        -- Where the pitch is in another unit, it is null, and so are the blades'.
        if(pitch_deg is null, null, spread_deg) as pitch_spread_deg,
        if(uses_generator_speed, generator_speed_rpm, rotor_speed_rpm) as speed_rpm,
        if(uses_generator_speed, 'generator_speed_rpm', 'rotor_speed_rpm') as speed_signal,
        coalesce(wind_direction_deg, nacelle_direction_deg, {{ -sector_deg }}) as direction_deg
    from {{ ref('int_records_flagged') }}
    inner join {{ ref('int_reference_periods') }} using (turbine_id)
    left join era5 using (interval_start)
    left join blades using (turbine_id, interval_start)
    left join exposure using (turbine_id, interval_start)
    where exclusion_reason is null
),

cells as (
    {% for signal, x, y in signals %}
        select
            turbine_id,
            week_start,
            week_start < reference_ended_at as is_reference,
            '{{ signal }}' as signal,
            floor({{ x }} / {{ widths.get(x, wind_bin_width_ms()) }})::integer as bin,
            floor({{ directions.get(x, 0) }} / {{ sector_deg }})::integer as sector,
            limits,
            sum(weight) as record_count,
            sum(weight * {{ x }}) as x_sum,
            sum(weight * {{ y }}) as y_sum,
            sum(weight * load) as load_sum
        from records
        where
            {{ x }} is not null and {{ y }} is not null
            -- A fine pitch may stand still for days. Any other signal that does is broken.
            {% if y == 'speed_rpm' %}
                and not coalesce(list_contains(stuck_signals, speed_signal), false)
            {% elif signal not in ('fine_pitch', 'uneven_pitch') %}
                and not coalesce(list_contains(stuck_signals, '{{ y }}'), false)
            {% endif %}
        group by all
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select
    *,
    date_trunc('month', week_start) as month_start
from cells
