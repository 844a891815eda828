models:
  - name: study_periods
    description: One row per study, test turbine and period.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: period
        description: "{{ doc('study_period') }}"
      - name: first_day
        description: The period's first UTC day.
      - name: last_day
        description: The period's last UTC day, which is included.
      - name: controls
        description: The study's control turbines.
      - name: record_count
        description: The test turbine's records in normal operation that have a wind speed.

  - name: study_power_curve_bins
    description: One row per study, test turbine, period and wind speed bin with enough records.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: period
        description: "{{ doc('study_period') }}"
      - name: bin_ms
        description: "{{ doc('bin_ms') }}"
      - name: wind_speed_ms
        description: "{{ doc('bin_wind_speed_ms') }}"
      - name: power_kw
        description: "{{ doc('bin_power_kw') }}"
      - name: record_count
        description: "{{ doc('bin_record_count') }}"

  - name: uplift_estimates
    description: >
      One row per study, test turbine and method. A method's interval shows the scatter between
      blocks of days, not slow drift: decide on `study_verdicts`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: method
        description: The method, such as `iec_binning`.
      - name: status
        description: "`ok`, or `skipped` if the data do not allow the method."
      - name: reason
        description: Why the method was skipped, or which controls it left out.
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: own_change_pct
        description: The test turbine's own change, before that of the controls is subtracted, %.
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: controls
        description: The controls that the estimate is net of.
      - name: wind_source
        description: "{{ doc('wind_source') }}"
      - name: resolution
        description: "{{ doc('resolution') }}"

  - name: energy_decompositions
    description: >
      One row per study, turbine and method: the change from before to after, split into weather and
      turbine, in % of the two periods' mean. Controls have rows if all test turbines share their
      periods.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: method
        description: "{{ doc('decomposing_method') }}"
      - name: observed_pct
        description: >
          Change in measured energy, with stops imputed and periods made equally long. For
          `gaussian_process`, in mean power during normal operation.
      - name: estimated_pct
        description: >
          The same change by the fitted models. It equals `weather_pct` plus `turbine_pct`.
      - name: weather_pct
        description: What an unchanged turbine would have gained from the different weather.
      - name: turbine_pct
        description: What the turbine gained in the same weather, not net of any control.

  - name: power_differences
    description: >
      One row per study, test turbine and region of the power curve, from `gaussian_process`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: region
        description: "`whole`, or `below_rated` for the grid points at 1.25 to 90 % of rated power."
      - name: weighted_pct
        description: "{{ doc('weighted_pct') }}"
      - name: statistical_pct
        description: "{{ doc('statistical_pct') }}"
      - name: inputs
        description: The inputs that were selected and matched on.
      - name: matched_pct
        description: Share of the records in normal operation that matching kept, %.

  - name: power_difference_curves
    description: >
      One row per study, test turbine and wind speed of the `gaussian_process` grid, averaged over
      air density.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: wind_speed_ms
        description: Wind speed as measured, m/s.
      - name: before_kw
        description: Fitted power before, kW.
      - name: after_kw
        description: Fitted power after, kW.
      - name: difference_kw
        description: After less before, kW.
      - name: band_kw
        description: >
          Half the width of the published 95 % band round zero, kW. It takes records as independent,
          so it is too narrow.
      - name: weight_pct
        description: This wind speed's share of the weights, %.

  - name: study_weather
    description: >
      One row per study, test turbine, period, quantity and bin: the weather that the period saw.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: period
        description: "{{ doc('study_period') }}"
      - name: quantity
        description: >
          `wind_speed_ms`, in bins of 0.5 m/s, or `air_temperature_c`, in bins of 1 degree.
      - name: bin_centre
        description: The bin's centre, in the quantity's unit.
      - name: frequency_pct
        description: Share of the period's records, %.

  - name: period_comparisons
    description: >
      One row per study, test turbine and period other than `before`, compared with `before` by
      `gaussian_process`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: period
        description: "`after`, or a name under `further_periods`."
      - name: status
        description: "{{ doc('comparison_status') }}"
      - name: reason
        description: "{{ doc('skip_reason') }}"
      - name: weighted_pct
        description: "{{ doc('weighted_pct') }}"
      - name: statistical_pct
        description: "{{ doc('statistical_pct') }}"
      - name: lower_pct
        description: "{{ doc('change_lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('change_upper_pct') }}"

  - name: window_sensitivity
    description: One row per study that asks for `window_lengths`, test turbine, length and method.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: months
        description: Months compared on either side of the change.
      - name: method
        description: "`gaussian_process` or `iec_binning`."
      - name: status
        description: "{{ doc('comparison_status') }}"
      - name: reason
        description: "{{ doc('skip_reason') }}"
      - name: own_change_pct
        description: The test turbine's own change, not net of any control, %.
      - name: lower_pct
        description: "{{ doc('change_lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('change_upper_pct') }}"

  - name: turbine_pair_comparisons
    description: >
      One row per study, pair of turbines, method and route: how much more the second turbine
      changed than the first, in points.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: first_turbine_id
        description: The turbine whose name sorts first.
      - name: second_turbine_id
        description: The other turbine.
      - name: method
        description: "{{ doc('decomposing_method') }}"
      - name: route
        description: >
          `periods_first` subtracts the turbines' own changes. `turbines_first` compares the
          turbines within each period, and needs `turbine_pairs`.
      - name: turbine_pct
        description: The difference in the turbine term. Null if a comparison had too little data.
      - name: weather_pct
        description: The difference in the weather term.
      - name: before_turbine_pct
        description: >
          For `turbines_first`, the second turbine against the first in the same weather, before.
      - name: after_turbine_pct
        description: The same, after.
      - name: before_weather_pct
        description: For `turbines_first`, the second turbine's weather against the first's, before.
      - name: after_weather_pct
        description: The same, after.

  - name: turbine_baselines
    description: >
      One row per study that asks for `turbine_pairs`, turbine, method and period: all turbines on
      one scale.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: method
        description: "{{ doc('decomposing_method') }}"
      - name: period
        description: "{{ doc('study_period') }}"
      - name: baseline_turbine_id
        description: The turbine whose period before is zero.
      - name: performance_pct
        description: >
          Energy in the same weather against that baseline, %. It includes the differences between
          anemometers.

  - name: study_controls
    description: >
      One row per study, test turbine and turbine that was named or considered as its control.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: control_id
        description: "{{ doc('control_id') }}"
      - name: is_named
        description: Whether farm.yml names it.
      - name: is_control
        description: Whether it serves as a control.
      - name: distance_m
        description: Its distance from the test turbine, m.
      - name: power_correlation
        description: Correlation of its hourly power with the test turbine's, in the period before.
      - name: reason
        description: Why it was passed over or dropped, or what speaks against a named one.
