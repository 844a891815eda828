models:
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
        description: >
          What the turbine gained in the same weather, that of both periods, not net of any control.

  - name: power_differences
    description: >
      One row per study, test turbine and region of the power curve, from `gaussian_process`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: region
        description: >
          `whole` for the grid, which spans the middle 95 % of winds, or `below_rated` for its points
          at 1.25 to 90 % of rated power.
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
        description: Lower end of the 90 % block-bootstrap interval of `weighted_pct`.
      - name: upper_pct
        description: Upper end of that interval.
      - name: own_change_pct
        description: >
          The turbine's own change in energy in this period's weather, as in `uplift_estimates`, %.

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
        description: The test turbine's own change in energy, not net of any control, %.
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
