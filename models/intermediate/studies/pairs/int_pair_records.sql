{{ config(materialized='by_case') }}

{#
    A judgement: three bins to the narrowest valid sector of Hwangbo et al. (2017). It must match
    the width in bladewatch._warehouse.studies.pairs.power_vs_power_pairs.
#}
{% set direction_bin_deg = 10 %}

with periods as (
    select * from {{ ref('int_case_periods') }}
    where list_has_any(methods, ['power_vs_power', 'logistic_pair'])
),

records as (
    select
        turbine_id,
        interval_start,
        power_kw,
        part_load_power_kw,
        block,
        air_density_kgm3,
        density_factor,
        pitch_deg,
        fine_pitch_deg,
        wind_speed_ms,
        mast_wind_speed_ms,
        coalesce(wind_direction_deg, nacelle_direction_deg, mast_wind_direction_deg)
            as direction_deg,
        is_yaw_misaligned,
        limit_spans,
        is_far_from_reference or is_far_from_mast as is_far_off
    from {{ ref('int_case_records') }}
    where exclusion_reason is null
),

test_records as (
    select
        periods.case_id,
        periods.period,
        periods.before_first_day,
        periods.before_last_day,
        periods.after_first_day,
        periods.after_last_day,
        records.* replace ({{ planted_kw('planted_pct') }} as power_kw),
        periods.planted_pct,
        unnest(periods.controls) as control_id
    from periods
    inner join records
        on
            periods.turbine_id = records.turbine_id
            and records.interval_start::date between periods.first_day and periods.last_day
    where not {{ is_exposed_to_limit('records.limit_spans', 'periods') }}
),

-- A row stays where the control has none, so that its coverage can be told. Both turbines get one
-- air density, or a drifting thermometer would pass for a change between them.
side_by_side as (
    select
        test.case_id,
        test.control_id,
        test.period,
        test.interval_start,
        test.block,
        test.planted_pct,
        control.density_factor,
        {{ bin_centre(
            'coalesce(control.direction_deg, test.direction_deg)', direction_bin_deg
        ) }}::integer % 360 as direction_deg,
        {% for side in ['test', 'control'] %}
            {{ side }}.power_kw as {{ side }}_kw,
            {{ normalised_wind_speed_ms(side ~ '.wind_speed_ms', 'control.air_density_kgm3') }}
                as {{ side }}_ms,
            {{ side }}.pitch_deg as {{ side }}_pitch_deg,
            {{ side }}.fine_pitch_deg as {{ side }}_fine_pitch_deg,
        {% endfor %}
        {{ normalised_wind_speed_ms('test.mast_wind_speed_ms', 'control.air_density_kgm3') }}
            as mast_ms,
        test.is_yaw_misaligned or control.is_yaw_misaligned as is_yaw_misaligned,
        test.is_far_off or control.is_far_off as is_far_off
    from test_records as test
    left join records as control
        on
            test.control_id = control.turbine_id and test.interval_start = control.interval_start
            and not {{ is_exposed_to_limit('control.limit_spans', 'test') }}
)

select * from side_by_side
