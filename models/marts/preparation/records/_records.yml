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
      - name: density_adjusted_power_kw
        description: Power scaled to the site's standard air density, below 95 % of rated power, kW.
      - name: turbulence_normalised_power_kw
        description: >
          Power at the reference turbulence, kW. Equal to `power_kw` without turbulence, without a
          fitted curve, and outside normal running.
      - name: reference_power_kw
        description: Power of the reference curve at the normalised wind speed, kW.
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
      - name: mast_wind_speed_ms
        description: Wind speed at the mast level nearest the hub, m/s.
      - name: turbulence_intensity
        description: >
          Deviation over mean of the nacelle's wind speed, or else the mast's, as a fraction.
      - name: shear_exponent
        description: Exponent of the power law of wind speed with height.
      - name: shear_source
        description: "`mast` or `era5`."
      - name: wind_direction_deg
        description: >
          Where the wind comes from after northing, in degrees clockwise from north, 0 to under 360.
          Null if stuck or wrapped.
      - name: measured_wind_direction_deg
        description: Wind direction as SCADA gives it, degrees.
      - name: wind_direction_std_deg
        description: Standard deviation of wind direction within the interval, degrees.
      - name: nacelle_direction_deg
        description: >
          Where the nacelle points after northing, in degrees clockwise from north, 0 to under 360.
          Null if stuck or wrapped.
      - name: measured_nacelle_direction_deg
        description: Nacelle direction as SCADA gives it, degrees.
      - name: direction_deviation_deg
        description: >
          `wind_direction_std_deg`, or else the circular deviation of the last hour's directions,
          degrees.
      - name: vane_deg
        description: Wind direction relative to the nacelle, in degrees from -180 to under 180.
      - name: yaw_error_deg
        description: "`vane_deg`, or else measured wind direction less nacelle direction, degrees."
      - name: waking_turbines
        description: >
          Neighbours in whose disturbed sector the wind lies, nearest first. Null if the layout or
          the direction is unknown.
      - name: stopped_waking_turbines
        description: Those of `waking_turbines` that were idling. Null if none was.
      - name: pitch_deg
        description: Pitch angle, the mean of the blades, degrees.
      - name: rotor_speed_rpm
        description: Mean rotor speed, rpm.
      - name: generator_speed_rpm
        description: Mean generator speed, rpm.
      - name: tip_speed_ratio
        description: Speed of the blade tips over wind speed.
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
      - name: curtailment_loss_kwh
        description: Energy lost to curtailment in the interval, as the SCADA export states it, kWh.
      - name: exclusion_reason
        description: >
          The first rule for every method that flags the record. Null in normal operation.
      - name: is_before_commissioning
        description: The interval starts before the turbine's `commissioned_at`.
      - name: is_missing
        description: >
          There is no power, or no wind speed in a month in which the turbine reports one.
      - name: is_implausible
        description: Power, wind speed or pitch was physically impossible.
      - name: is_excluded_by_user
        description: The interval touches a period under `exclude` in farm.yml.
      - name: is_outside_operating_range
        description: Wind speed is below cut-in or above cut-out.
      - name: is_alarm
        description: "`alarm_seconds` is above zero."
      - name: is_curtailment_logged
        description: >
          A logged curtailment or a status that limits power covers part of the interval, or
          `curtailment_loss_kwh` is above zero.
      - name: is_curtailment_inferred
        description: The set point or the pitch shows that power was held back.
      - name: is_idling
        description: The turbine produced nothing.
      - name: is_transient
        description: The turbine started or stopped in the interval.
      - name: is_stuck
        description: Power or wind speed repeats one value.
      - name: is_icing
        description: >
          In freezing, humid air, power left its curve, as neighbours or the thaw confirm.
      - name: is_disturbed_sector
        description: The wind comes past a neighbour.
      - name: is_waked
        description: The wind comes past a neighbour that is not known to be idling.
      - name: is_yaw_misaligned
        description: "`yaw_error_deg` is beyond its limit."
      - name: is_direction_wrapped
        description: A direction was averaged arithmetically across north.
      - name: is_signal_stuck
        description: "`stuck_signals` names some signal."
      - name: is_far_from_mast
        description: Wind speed differs much from the mast's.
      - name: is_far_from_reference
        description: Power differs much from the reference curve.
      - name: is_outlier
        description: The local outlier factor within the turbine's month is beyond its limit.
      - name: is_toggled
        description: The turbine is in a toggle study, and not known to be off and settled.
      - name: stuck_signals
        description: The signals that repeat one value. Null if none does.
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
        description: "{{ doc('step') }}"
      - name: rule
        description: "{{ doc('rule') }}"
      - name: is_for_every_method
        description: >
          Whether the rule takes records out of normal operation. Other rules only flag them, for
          the methods that they harm.
      - name: description
        description: What the rule looks for.
      - name: flagged_count
        description: Records that the rule flags, whether or not an earlier rule does too.
      - name: flagged_normal_count
        description: Records in normal operation that the rule flags.
      - name: removed_count
        description: Records whose `exclusion_reason` is this rule.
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

  - name: filter_impact
    description: >
      One row per turbine and rule: the data that it costs against the scatter that it removes, when
      applied after all other rules for every method.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: step
        description: "{{ doc('step') }}"
      - name: rule
        description: "{{ doc('rule') }}"
      - name: data_lost_pct
        description: Share of the records that the rule flags, %.
      - name: scatter_without_rule_kw
        description: >
          Root mean square of power about its mean in bins of 0.1 m/s, without the rule, kW.
      - name: scatter_with_rule_kw
        description: The same with the rule, kW.
      - name: scatter_removed_pct
        description: By how much the rule lowers the scatter, %. Negative if it drops quiet records.

  - name: operating_curve_bins
    description: >
      One row per turbine, period, axis and bin: pitch and speed against wind and against power.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: period
        description: "{{ doc('calendar_period') }}"
      - name: binned_by
        description: >
          `wind_speed`, in bins of 0.5 m/s, or `power`, in bins of a fortieth of rated power.
      - name: bin_centre
        description: The bin's centre, in m/s or kW.
      - name: wind_speed_ms
        description: "{{ doc('bin_wind_speed_ms') }}"
      - name: power_kw
        description: "{{ doc('bin_power_kw') }}"
      - name: pitch_deg
        description: Mean pitch, degrees.
      - name: rotor_speed_rpm
        description: Mean rotor speed, rpm.
      - name: generator_speed_rpm
        description: Mean generator speed, rpm.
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

  - name: record_samples
    description: Every 97th row of `turbine_records` that has a power, for scatter plots.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: interval_start
        description: Start of the 10 minutes, UTC.
      - name: normalised_wind_speed_ms
        description: Wind speed, normalised for air density, m/s.
      - name: power_kw
        description: Mean active power, kW.
      - name: pitch_deg
        description: Pitch angle, degrees.
      - name: rotor_speed_rpm
        description: Rotor speed, rpm.
      - name: generator_speed_rpm
        description: Generator speed, rpm.
      - name: exclusion_reason
        description: Why the record is not normal operation. Null if it is.
