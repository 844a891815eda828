# What must hold of the prepared records, which every method reads.

int_scada_merged:
  batch_by: turbine_id
  split_by: interval_start
  show: [source_file, source_line, turbine_id, interval_start]
  expectations:
    - type: expect_column_values_to_be_in_set
      column: is_contradicted_in_file
      value_set: [false]
      mostly: 0.5
      rule: A file gives a turbine one power at a time.
      meaning: >
        One file gives this turbine different powers for the same times. Its turbine column is
        probably not recognised, or its stamps have lost their time of day.

int_records_flagged:
  batch_by: turbine_id
  split_by: interval_start
  show: [turbine_id, interval_start]
  expectations:
    - type: expect_table_row_count_to_be_between
      min_value: 1
      rule: There are prepared records.
      meaning: There are no prepared records.
    - type: expect_column_values_to_be_unique
      column: interval_start
      meaning: A turbine has one record per interval.
    - type: expect_column_values_to_not_be_null
      column: air_density_kgm3
      meaning: Every record has an air density.
    - type: expect_column_values_to_be_between
      column: air_density_kgm3
      min_value: 0.4
      max_value: 1.95
      rule: Air density is within what weather gives.
      meaning: Air density is beyond what any weather gives.
    - type: expect_column_values_to_be_between
      column: alarm_seconds
      min_value: 0
      max_value: 600
      meaning: An interval has 600 seconds.
    - type: expect_column_values_to_be_between
      column: wind_direction_deg
      min_value: 0
      max_value: 360
      strict_max: true
      meaning: A corrected direction lies on the compass.
    - type: expect_column_values_to_be_null
      column: exclusion_reason
      where: {is_before_commissioning: false}
      mostly: 0.4
      severity: warning
      rule: At least 40 % of a turbine's records are in normal operation.
      meaning: Under 40 % of a turbine's records are in normal operation. See exclusion_funnel.
