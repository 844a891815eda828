models:
  - name: turbine_records
    description: >
      One row per turbine and 10 minutes, from its first record to its last. Gaps of up to a year
      have rows flagged as missing. A value that is physically impossible is null.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: interval_start
        description: Start of the 10 minutes, UTC.
      - name: power_kw
        description: Mean active power, kW.
      - name: power_std_kw
        description: Standard deviation of power within the interval, kW.
      - name: power_min_kw
        description: Least power within the interval, kW.
      - name: power_max_kw
        description: Greatest power within the interval, kW.
      - name: power_setpoint_kw
        description: The limit set on power, kW.
      - name: wind_speed_ms
        description: Mean wind speed at the nacelle anemometer, m/s.
      - name: wind_speed_std_ms
        description: Standard deviation of wind speed within the interval, m/s.
      - name: wind_speed_min_ms
        description: Least wind speed within the interval, m/s.
      - name: wind_speed_max_ms
        description: Greatest wind speed within the interval, m/s.
      - name: normalised_wind_speed_ms
        description: The wind speed that carries the same power in air of 1.225 kg/m3, m/s.
      - name: wind_direction_deg
        description: Where the wind comes from, in degrees clockwise from north, 0 to under 360.
      - name: wind_direction_std_deg
        description: Standard deviation of wind direction within the interval, degrees.
      - name: nacelle_direction_deg
        description: Where the nacelle points, in degrees clockwise from north, 0 to under 360.
      - name: vane_deg
        description: Wind direction relative to the nacelle, in degrees from -180 to under 180.
      - name: pitch_deg
        description: Pitch angle, the mean of the blades, degrees.
      - name: rotor_speed_rpm
        description: Mean rotor speed, rpm.
      - name: generator_speed_rpm
        description: Mean generator speed, rpm.
      - name: temperature_c
        description: Outside temperature at the nacelle's own sensor, degrees C.
      - name: gearbox_oil_temperature_c
        description: Gearbox oil temperature, degrees C.
      - name: gearbox_bearing_temperature_c
        description: Gearbox bearing temperature, degrees C.
      - name: generator_bearing_temperature_c
        description: Generator bearing temperature, degrees C.
      - name: state
        description: The turbine's state, as a 10-minute export gives it.
      - name: air_temperature_c
        description: >
          Air temperature at hub height from ERA5, else the mast, else the nacelle, degrees C.
      - name: humidity_pct
        description: Relative humidity from ERA5, else the mast, %.
      - name: air_density_kgm3
        description: Air density at hub height, kg/m3.
      - name: air_density_source
        description: >
          `era5`, `mast`, `nacelle` or `standard_atmosphere`: the first of these that has a
          temperature.
      - name: alarm_seconds
        description: >
          Seconds of the interval under a stopping alarm, or that SCADA counts as not ready.
          Overlaps count once.
      - name: exclusion_reason
        description: >
          The first rule of `exclusion_funnel` that flags the record. Null in normal operation.
      - name: is_missing
        description: >
          There is no power, or no wind speed in a month in which the turbine reports one.
      - name: is_implausible
        description: Power, wind speed or pitch was physically impossible.
      - name: is_outside_operating_range
        description: Wind speed is below cut-in or above cut-out.
      - name: is_alarm
        description: "`alarm_seconds` is above zero."
      - name: is_curtailment_logged
        description: A logged curtailment covers part of the interval.
      - name: is_curtailment_inferred
        description: The set point or the pitch shows that power was held back.
      - name: is_idling
        description: The turbine produced nothing.
      - name: is_transient
        description: The turbine started or stopped in the interval.
      - name: sample_count
        description: >
          Samples of the most often sampled signal. Null if there were no high-frequency samples.
      - name: source_file
        description: "{{ doc('source_file') }}"
      - name: source_line
        description: "{{ doc('source_line') }}"

  - name: exclusion_funnel
    description: "One row per turbine and rule: what the rule took out of normal operation."
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: step
        description: The rule's place in the order in which the rules apply.
      - name: exclusion_reason
        description: The rule.
      - name: description
        description: What the rule looks for.
      - name: flagged_count
        description: Records that the rule flags, whether or not an earlier rule does too.
      - name: removed_count
        description: Records that the rule is the first to flag.
      - name: removed_pct
        description: "`removed_count` in % of all the turbine's records."
      - name: remaining_count
        description: Records left after this rule and the earlier ones.

  - name: power_curve_bins
    description: >
      One row per turbine, period and wind speed bin with enough records in normal operation.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: period
        description: "{{ doc('calendar_period') }}"
      - name: bin_ms
        description: "{{ doc('bin_ms') }}"
      - name: wind_speed_ms
        description: "{{ doc('bin_wind_speed_ms') }}"
      - name: power_kw
        description: "{{ doc('bin_power_kw') }}"
      - name: power_std_kw
        description: Standard deviation of the bin's power, kW.
      - name: power_uncertainty_kw
        description: >
          Category A uncertainty of IEC 61400-12-1, kW. It takes records as independent, so it is
          far too small to compare periods by.
      - name: record_count
        description: "{{ doc('bin_record_count') }}"

  - name: annual_energy
    description: >
      One row per turbine, period and mean wind speed: what that period's power curve would yield in
      a year of Rayleigh-distributed wind, at full availability.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: period
        description: "{{ doc('calendar_period') }}"
      - name: mean_wind_speed_ms
        description: The year's mean wind speed, from 4 to 11 m/s.
      - name: measured_mwh
        description: Energy from the measured bins alone, MWh.
      - name: extrapolated_mwh
        description: Energy with the last bin's power held up to cut-out, MWh.
      - name: is_complete
        description: Whether the measured energy is at least 95 % of the extrapolated.
      - name: curve_hours
        description: Hours of normal operation behind the curve.
