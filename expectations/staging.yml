# What must hold of the measurements before they are merged and flagged. A few impossible values
# are ordinary and only warned about; most of a column being impossible is a wrong unit.

stg_scada:
  batch_by: turbine_id
  split_by: interval_start
  show: [source_file, source_line, turbine_id, interval_start]
  expectations:
    - type: expect_table_row_count_to_be_between
      min_value: 1
      rule: There are SCADA records.
      meaning: There are no SCADA records.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: twice_rated_power_kw
      column_B: power_kw
      ignore_row_if: either_value_is_missing
      # A shorter stretch in watts is named, and withheld, by the preparation.
      mostly: 0.05
      rule: Power is in kW, judged by rated power.
      meaning: >
        Power is far above rated power. If it is in watts, set sources.scada.units to
        {power_kw: W} in farm.yml.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: power_max_kw
      column_B: power_kw
      or_equal: true
      ignore_row_if: either_value_is_missing
      mostly: 0.5
      rule: Maximum and mean power have the same unit.
      meaning: The maximum is below the mean, so their units differ. See sources.scada.units.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: twice_setpoint_kw
      column_B: power_kw
      ignore_row_if: either_value_is_missing
      mostly: 0.5
      rule: The setpoint is a limit in kW.
      meaning: >
        Power is far above power_setpoint_kw, which must be a limit in kW. Give its unit under
        sources.scada.units in farm.yml, or map its column to null.
    - type: expect_column_values_to_be_between
      column: wind_speed_ms
      min_value: 0
      max_value: 70
      mostly: 0.5
      meaning: Wind speed must be in m/s. For another unit, set sources.scada.units in farm.yml.
    - type: expect_column_values_to_be_between
      column: wind_speed_ms
      max_value: 22
      mostly: 0.8
      severity: warning
      rule: Storms are rare, as they are with wind speed in m/s.
      meaning: Storms are too common for m/s. For km/h, set sources.scada.units in farm.yml.
    - type: expect_column_values_to_be_between
      column: temperature_c
      min_value: -55
      max_value: 60
      mostly: 0.9
      severity: warning
      rule: Temperatures are possible in degrees C.
      meaning: >
        Many temperatures are impossible, and are not used. If they are in kelvin, set
        sources.scada.units to {temperature_c: K} in farm.yml.

stg_scada_scales:
  show: [source_file, source_line, turbine_id]
  expectations:
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: twice_rated_power_kw
      column_B: typical_power_kw
      ignore_row_if: either_value_is_missing
      rule: No file has its power in watts.
      meaning: >
        This file's power_kw is far above rated power. If it is in watts, call its column
        "Power (W)", or set sources.scada.units in farm.yml.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: peak_power_kw
      column_B: least_peak_power_kw
      ignore_row_if: either_value_is_missing
      rule: No file has its power in megawatts.
      meaning: >
        This file's power_kw never nears rated power. If it is in megawatts, call its column
        "Power (MW)", or set sources.scada.units in farm.yml.

stg_era5:
  batch_by: source_file
  show: [source_file, source_line]
  expectations:
    - type: expect_column_values_to_be_between
      column: t2m
      min_value: 200
      max_value: 335
      mostly: 0.9
      rule: ERA5's temperature is in kelvin.
      meaning: ERA5's temperature must be in kelvin, or set sources.era5.units or .stretches.
    - type: expect_column_values_to_be_between
      column: d2m
      min_value: 180
      max_value: 315
      mostly: 0.9
      rule: ERA5's dew point is in kelvin.
      meaning: ERA5's dew point must be in kelvin, or set sources.era5.units or .stretches.
    - type: expect_column_values_to_be_between
      column: sp
      min_value: 50000
      max_value: 110000
      mostly: 0.9
      rule: ERA5's pressure is in pascals.
      meaning: ERA5's pressure must be in pascals, or set sources.era5.units or .stretches.
    - type: expect_column_values_to_be_between
      column: msl
      min_value: 85000
      max_value: 110000
      mostly: 0.9
      rule: ERA5's pressure is in pascals.
      meaning: ERA5's pressure must be in pascals, or set sources.era5.units or .stretches.

stg_mast:
  show: [source_file, source_line]
  expectations:
    - type: expect_column_values_to_be_between
      column: temperature_c
      min_value: -55
      max_value: 60
      mostly: 0.9
      severity: warning
      rule: The mast's temperatures are possible in degrees C.
      meaning: Many of the mast's temperatures are impossible in degrees C, and are not used.
    - type: expect_column_values_to_be_between
      column: pressure_hpa
      min_value: 500
      max_value: 1100
      mostly: 0.9
      severity: warning
      rule: The mast's pressures are possible in hPa.
      meaning: Many of the mast's pressures are impossible in hPa, and are not used.
