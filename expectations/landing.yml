# What must hold of the landed files. docs/reference/architecture.md explains the keys.

landed_row_counts:
  show: [source_file]
  expectations:
    - type: expect_column_pair_values_to_be_equal
      column_A: rows_read
      column_B: rows_accounted_for
      meaning: Rows read must equal rows landed plus rows set aside.

landed_source_counts:
  show: [source, file_count]
  expectations:
    - type: expect_column_values_to_be_between
      column: rows_landed
      min_value: 1
      where: {source: scada}
      rule: The farm has SCADA rows.
      meaning: There are no SCADA rows. Put the farm's exports in the folder scada.
    - type: expect_column_values_to_be_between
      column: rows_landed
      min_value: 1
      unless: {source: scada}
      severity: warning
      rule: A source that has files has rows.
      meaning: This source has files, but no rows.

turbines:
  show: [source_file, source_line, turbine_id]
  expectations:
    - type: expect_table_row_count_to_be_between
      min_value: 1
      rule: The turbine table has rows.
      meaning: The turbine table has no rows.
    - type: expect_column_values_to_be_unique
      column: turbine_id
      meaning: Each turbine must be listed once.
    - type: expect_column_values_to_be_between
      column: rated_power_kw
      min_value: 30
      max_value: 29000
      meaning: >
        Rated power must be in kW. For another unit, set sources.turbines.units in farm.yml.
    - type: expect_column_values_to_be_between
      column: latitude
      min_value: -90
      max_value: 90
      meaning: Coordinates must be in degrees, not on a national grid.
    - type: expect_column_values_to_be_between
      column: longitude
      min_value: -180
      max_value: 360
      meaning: Coordinates must be in degrees, not on a national grid.
    - type: expect_column_values_to_be_between
      column: hub_height_m
      min_value: 10
      max_value: 300
      meaning: Hub height must be in metres above the ground.
    - type: expect_column_values_to_be_between
      column: rotor_diameter_m
      min_value: 5
      max_value: 400
      meaning: Rotor diameter must be in metres.
    - type: expect_column_values_to_be_between
      column: elevation_m
      min_value: -450
      max_value: 5500
      meaning: Elevation must be in metres above sea level.
    - type: expect_column_values_to_be_between
      column: cut_in_ms
      min_value: 0
      max_value: 8
      meaning: Cut-in wind speed must be in m/s.
    - type: expect_column_values_to_be_between
      column: cut_out_ms
      min_value: 12
      max_value: 45
      meaning: Cut-out wind speed must be in m/s.

maintenance:
  show: [source_file, source_line]
  expectations:
    - type: expect_column_values_to_match_regex
      column: date_source
      regex: (?i)^(?:field|bill|invoic|account|sap)
      severity: warning
      rule: A date's source is field or billing.
      meaning: This date's source is neither field nor billing, and is kept as unknown.
