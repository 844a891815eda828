models:
  - name: int_scada_merged
    description: One row per turbine and interval that has a SCADA row, with repeats merged.
  - name: int_records
    description: One row per turbine and interval, with gaps filled and impossible values null.
  - name: int_controller_months
    description: >
      One row per turbine and calendar month, with its fine pitch and what its set point means.
  - name: int_stuck_records
    description: One row per turbine and interval in which some signal is stuck.
  - name: int_records_operating
    description: One row per turbine and interval, with the flags that need no fit.
  - name: int_icing_blocks
    description: One row per turbine and three hours of confirmed icing.
  - name: int_turbulence_bins
    description: One row per turbine, month and wind speed bin of the trailing year.
  - name: int_turbulence_corrections
    description: One row per operating record that has turbulence and a fitted curve.
  - name: int_reference_curves
    description: One row per turbine and 0.01 m/s of its reference power curve.
  - name: int_records_flagged
    description: >
      One row per turbine and interval, with every signal and flag. Every method reads this.
  - name: int_directions_measured
    description: >
      One row per turbine and interval, with directions that are neither stuck nor wrapped.
  - name: int_direction_hours
    description: One row per turbine and hour of operation, with its mean directions and ERA5's.
  - name: int_directions
    description: One row per turbine and interval, with directions after northing.
  - name: int_wake_sectors
    description: One row per turbine and neighbour that can wake it.
  - name: int_wake_degrees
    description: One row per turbine and whole degree, with the neighbours that lie upwind.
  - name: int_stopped_wakes
    description: One row per turbine and interval in which an upwind neighbour was idling.
  - name: int_mast_wind
    description: >
      One row per interval with mast readings: wind, direction, turbulence and shear near hub
      height.
  - name: int_farm_wind
    description: One row per interval, with the turbines' summed wind and ERA5's.
  - name: int_excluded_intervals
    description: One row per turbine and interval that farm.yml excludes.
  - name: int_sensor_findings
    description: One row per finding about stuck sensors, directions and fits.
  - name: int_clock_findings
    description: One row per clock that seems wrong.
  - name: int_era5_hours
    description: One row per ERA5 time.
  - name: int_era5_intervals
    description: One row per interval that ERA5 covers, interpolated to its middle.
  - name: int_mast_air
    description: One row per interval with mast readings, brought to ground level.
  - name: int_air_density
    description: One row per turbine and interval, with the air at hub height.
  - name: int_alarms
    description: One row per alarm or state, with its end and whether it stops the turbine.
  - name: int_alarm_intervals
    description: One row per turbine and interval that a stopping alarm touches.
  - name: int_curtailment_intervals
    description: One row per turbine and interval that a logged curtailment touches.
  - name: int_maintenance_sorted
    description: One row per distinct maintenance entry, with the category that its words match.
  - name: int_file_findings
    description: One row per finding about how files were read and merged.
  - name: int_signal_findings
    description: One row per finding about the measured signals.
  - name: int_event_findings
    description: One row per finding about the alarm and maintenance logs.
  - name: int_study_records
    description: >
      One row per case, member and interval in normal operation. The members are the test turbine
      and its controls.
  - name: int_comparisons
    description: One row per comparison that either Gaussian-process method made.
  - name: int_comparison_grids
    description: One row per comparison and grid point.
  - name: int_weighted_differences
    description: One row per comparison on a grid and region of the power curve.
  - name: int_decompositions
    description: One row per comparison, split into weather and turbine.
  - name: int_pairs_periods_first
    description: One row per study, pair of turbines and method, from the turbines' own changes.
  - name: int_study_findings
    description: One row per study whose periods are short.
  - name: int_study_bins
    description: One row per case, member, period, block of days and wind speed bin.
  - name: int_study_coverage
    description: One row per case and member, with its share of the test turbine's records.
  - name: int_study_doubts
    description: One row per case, with signs of what could mislead its power curves.
  - name: int_mast
    description: One row per landed mast row, with impossible values null.
  - name: int_designs
    description: One row per study and test turbine, before its controls are settled.
  - name: int_lasting_work
    description: >
      One row per piece of work, logged or in a study's `work`, that can change a turbine for good,
      with the days on which it may have been done.
  - name: int_turbine_hours
    description: One row per turbine and hour with normal operation.
  - name: int_control_candidates
    description: One row per case and turbine that is named or considered as its control.
  - name: int_cases
    description: >
      One row per case: a test turbine with its periods and controls, of a study or of a trial.
  - name: int_case_periods
    description: One row per case and period.
  - name: int_pair_records
    description: One row per case, control and interval in which the test turbine ran normally.
  - name: int_sample_steps
    description: One row per sampled turbine and instant with a plausible power, its clock corrected.
  - name: int_pair_steps
    description: One row per sampled turbine of a pair and instant.
  - name: int_pairs
    description: One row per case and control, with the data that the two share.
  - name: int_direction_ratios
    description: One row per pair and 10 degrees of direction.
  - name: int_pair_differences
    description: >
      One row per pair and record or instant, in a valid sector and in one controller mode.
  - name: int_difference_bins
    description: One row per pair, period, block of days, bin of power and controller mode.
  - name: int_control_curves
    description: One row per pair and wind speed bin of the control's long-term wind.
  - name: int_logistic_bins
    description: One row per pair, turbine, period, month, block of days and wind speed bin.
  - name: int_pair_estimates
    description: "One row per result of a method of pairs: for a pair, a test turbine or a study."
  - name: int_turbine_distances
    description: One row per two turbines with coordinates.
  - name: int_unscreened_cases
    description: One row per study and test turbine, with the controls that were named or chosen.
  - name: int_study_cases
    description: The same, without the controls that changed.
  - name: int_lifted_wakes
    description: One row per running turbine and interval in which a neighbour stands still.
  - name: int_neighbour_records
    description: >
      One row per turbine and interval in normal operation, with the inputs of `neighbour_model`.
  - name: int_case_estimates
    description: One row per case and method.
  - name: int_case_doubts
    description: One row per case, with what speaks against it or against its anemometer.
  - name: int_case_energy
    description: >
      One row per case of a study or planted trial, with its energy after and in a long-term year.
  - name: int_wind_speed_sums
    description: One row per case with a verdict, period, block and wind speed.
  - name: int_wind_speed_changes
    description: One row per case with a verdict and wind speed.
  - name: int_verdict_figures
    description: One row per study and per test turbine, with the verdict's numbers.
  - name: int_verdicts
    description: The same, with its explanation.
  - name: int_reference_periods
    description: One row per turbine, with the days that give its reference curves.
  - name: int_whole_weeks
    description: One row, with the end of the farm's last whole week.
  - name: int_watch_neighbours
    description: One row per turbine and neighbour that it is watched against.
  - name: int_watches
    description: One row per turbine, with its neighbours and the start of its watch.
  - name: int_signal_cells
    description: One row per turbine, week, signal, bin and sector, with sums.
  - name: int_signal_weeks
    description: One row per turbine, signal and week, against its own reference curve.
  - name: int_neighbour_weeks
    description: One row per turbine, neighbour and week, against their usual ratio of power.
  - name: int_soiling_weeks
    description: One row per week, with how much its weather lets blades get dirty.
  - name: int_part_load_energy
    description: One row per turbine, with its yearly energy below rated power.
  - name: int_chart_values
    description: One row per record and signal of the published chart.
  - name: int_chart_bins
    description: One row per turbine, signal and bin of the published chart's reference.
  - name: int_chart_residuals
    description: One row per record and signal, with its normalised residual.
  - name: int_tpi_turbines
    description: One row per turbine, with its speed signal and its pitching inside the band.
  - name: int_tpi_bins
    description: One row per turbine, scaling, resolution, interval and bin of power.
  - name: int_schedule_weeks
    description: One row per turbine, week, and band of its speed or pitch against power.
  - name: int_event_visits
    description: One row per visit and category that it is tested in.
  - name: int_lifetime_indices
    description: One row per turbine, index and week.
  - name: int_lifetime_findings
    description: One row per turbine and thing that disturbs its performance integral.
  - name: int_event_confounders
    description: One row per turbine and lasting change that an event may be confused with.
  - name: int_record_gaps
    description: One row per turbine and 10 minutes that the files leave out.
  - name: int_hourly_offsets
    description: One row per turbine and hour, with the offsets of its directions.
  - name: int_case_days
    description: One row per turbine and day that a study or a trial of its methods reads.
  - name: int_case_records
    description: The records of those days, with the columns that the methods read.
