models:
  - name: study_verdicts
    description: >
      One row per study: the answer, pooled over its test turbines. The numbers are null when the
      verdict is `inconclusive`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: origin
        description: "`farm.yml`, or `maintenance_log` for a study that arose from logged work."
      - name: turbine_count
        description: The test turbines that have a result.
      - name: verdict
        description: "{{ doc('verdict') }}"
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: interval_basis
        description: "{{ doc('interval_basis') }}"
      - name: independent_trials
        description: "{{ doc('independent_trials') }}"
      - name: detectable_pct
        description: "{{ doc('detectable_pct') }}"
      - name: gain_mwh
        description: "{{ doc('verdict_gain_mwh') }}"
      - name: long_term_uplift_pct
        description: "{{ doc('verdict_long_term_uplift_pct') }}"
      - name: annual_gain_mwh
        description: "{{ doc('verdict_annual_gain_mwh') }}"
      - name: annual_gain_lower_mwh
        description: "{{ doc('verdict_annual_gain_lower_mwh') }}"
      - name: annual_gain_upper_mwh
        description: "{{ doc('verdict_annual_gain_upper_mwh') }}"
      - name: annual_value
        description: "{{ doc('verdict_annual_value') }}"
      - name: cost
        description: "{{ doc('verdict_cost') }}"
      - name: payback_years
        description: "{{ doc('verdict_payback_years') }}"
      - name: longest_payback_years
        description: "{{ doc('verdict_longest_payback_years') }}"
      - name: covered_energy_pct
        description: "{{ doc('verdict_covered_energy_pct') }}"
      - name: category
        description: "{{ doc('verdict_category') }}"
      - name: assumed_share_pct
        description: "{{ doc('verdict_assumed_share_pct') }}"
      - name: anemometer_weight_pct
        description: "{{ doc('verdict_anemometer_weight_pct') }}"
      - name: anemometer_allowance_pct
        description: "{{ doc('verdict_anemometer_allowance_pct') }}"
      - name: without_anemometer_pct
        description: "{{ doc('verdict_without_anemometer_pct') }}"
      - name: without_anemometer_lower_pct
        description: "{{ doc('verdict_without_anemometer_lower_pct') }}"
      - name: without_anemometer_upper_pct
        description: "{{ doc('verdict_without_anemometer_upper_pct') }}"
      - name: explanation
        description: "{{ doc('verdict_explanation') }}"

  - name: turbine_verdicts
    description: >
      One row per study and test turbine: its methods combined. The numbers are null when the
      verdict is `inconclusive`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: verdict
        description: "{{ doc('verdict') }}"
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: interval_basis
        description: "{{ doc('interval_basis') }}"
      - name: independent_trials
        description: "{{ doc('independent_trials') }}"
      - name: detectable_pct
        description: "{{ doc('detectable_pct') }}"
      - name: gain_mwh
        description: "{{ doc('verdict_gain_mwh') }}"
      - name: long_term_uplift_pct
        description: "{{ doc('verdict_long_term_uplift_pct') }}"
      - name: annual_gain_mwh
        description: "{{ doc('verdict_annual_gain_mwh') }}"
      - name: annual_gain_lower_mwh
        description: "{{ doc('verdict_annual_gain_lower_mwh') }}"
      - name: annual_gain_upper_mwh
        description: "{{ doc('verdict_annual_gain_upper_mwh') }}"
      - name: annual_value
        description: "{{ doc('verdict_annual_value') }}"
      - name: cost
        description: "{{ doc('verdict_cost') }}"
      - name: payback_years
        description: "{{ doc('verdict_payback_years') }}"
      - name: longest_payback_years
        description: "{{ doc('verdict_longest_payback_years') }}"
      - name: covered_energy_pct
        description: "{{ doc('verdict_covered_energy_pct') }}"
      - name: category
        description: "{{ doc('verdict_category') }}"
      - name: assumed_share_pct
        description: "{{ doc('verdict_assumed_share_pct') }}"
      - name: anemometer_weight_pct
        description: "{{ doc('verdict_anemometer_weight_pct') }}"
      - name: anemometer_allowance_pct
        description: "{{ doc('verdict_anemometer_allowance_pct') }}"
      - name: without_anemometer_pct
        description: "{{ doc('verdict_without_anemometer_pct') }}"
      - name: without_anemometer_lower_pct
        description: "{{ doc('verdict_without_anemometer_lower_pct') }}"
      - name: without_anemometer_upper_pct
        description: "{{ doc('verdict_without_anemometer_upper_pct') }}"
      - name: explanation
        description: "{{ doc('verdict_explanation') }}"
      - name: anemometer_shift_pct
        description: >
          By how much its measured wind speed moved against its controls' or, without any, the
          mast's. It is the ratio of the winds, or the weekly model's figure where that differs.
      - name: covered_uplift_pct
        description: The change in `covered_energy_pct` of the energy alone.
      - name: weekly_weight_pct
        description: The weekly model's weight in the verdict. The methods share the rest.

  - name: method_errors
    description: >
      One row per study, test turbine and method that gave a result: how the method did on trials,
      and its part in the verdict.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: method
        description: The method.
      - name: trial_count
        description: No-change trials on which it gave a result.
      - name: independent_trials
        description: "{{ doc('independent_trials') }}"
      - name: bias_pct
        description: >
          Its mean reading on those. Turbines serve as each other's controls, so this shows only
          what they do not share.
      - name: spread_pct
        description: The root mean square of those readings.
      - name: coverage_pct
        description: How often its own 90 % interval held zero.
      - name: planted_trial_count
        description: Trials that were repeated with a known effect planted.
      - name: recovered_pct
        description: How much of the planted effect it found.
      - name: standard_error_pct
        description: >
          The spread for the study's number of controls, with the prior where trials are few. It
          leaves out what work does to an anemometer.
      - name: interval_basis
        description: "{{ doc('interval_basis') }}"
      - name: detectable_pct
        description: "{{ doc('detectable_pct') }}"
      - name: weight_pct
        description: >
          Its share of the methods' weight in the verdict; see `turbine_verdicts.weekly_weight_pct`.
          Null if the verdict is `inconclusive`.
      - name: set_aside_reason
        description: Why the verdict does not use it.

  - name: no_change_trials
    description: >
      One row per study, test turbine, method and trial: the study's design, run where nothing was
      logged.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: method
        description: >
          The method, or `verdict` for their combination, with weights from the other trials and the
          study's own margin.
      - name: trial_id
        description: A number that the trial keeps from build to build. Studies may share a trial.
      - name: trial_turbine_id
        description: The turbine that stood in for the test turbine.
      - name: controls
        description: The trial's controls.
      - name: before_first_day
        description: First day of its period before.
      - name: before_last_day
        description: Last day of its period before.
      - name: after_first_day
        description: First day of its period after.
      - name: after_last_day
        description: Last day of its period after.
      - name: true_pct
        description: The energy planted in its period after. Zero in a no-change trial.
      - name: unplanted_trial_id
        description: The same trial with nothing planted. Null in a no-change trial.
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"

  - name: turbine_uplift_curves
    description: >
      One row per study, test turbine and wind speed. The changes add up to the turbine's
      `covered_uplift_pct`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: bin_ms
        description: "{{ doc('reference_bin_ms') }}"
      - name: source
        description: >
          `neighbour_model`, by the wind of the controls or the mast, or else `own_curve`, by the
          turbine's.
      - name: before_kw
        description: "{{ doc('curve_before_kw') }}"
      - name: change_kw
        description: "{{ doc('curve_change_kw') }}"
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: frequency_pct
        description: The wind speed's weight in the study's periods.
      - name: long_term_frequency_pct
        description: How often it occurs in a long-term year. The last bin holds all stronger wind.

  - name: study_uplift_curves
    description: "One row per study and wind speed: the mean of `turbine_uplift_curves`."
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: bin_ms
        description: "{{ doc('reference_bin_ms') }}"
      - name: turbine_count
        description: The test turbines that have the bin.
      - name: before_kw
        description: "{{ doc('curve_before_kw') }}"
      - name: change_kw
        description: "{{ doc('curve_change_kw') }}"
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"

  - name: trial_plans
    description: >
      One row per effect, length of trial and power: the pairs of a test turbine and its own control
      that this farm would need, for a one-sided t-test at 5 %.
    columns:
      - name: effect_pct
        description: The change to find.
      - name: months
        description: The length of the period before, and of the period after.
      - name: power
        description: The chance of finding it, from 0 to 1.
      - name: pair_count
        description: The pairs needed.
      - name: fits_farm
        description: Whether the farm has that many pairs of turbines.
      - name: spread_pct
        description: >
          The standard error of one pair, by the weekly model on no-change trials, without the
          anemometer.
      - name: blade_repair_pair_count
        description: The pairs needed for a blade repair, which leaves the anemometer of use.
      - name: blade_repair_spread_pct
        description: The standard error of one such pair.
      - name: independent_trials
        description: "{{ doc('independent_trials') }}"
      - name: interval_basis
        description: "{{ doc('interval_basis') }}"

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
      - name: paper_uplift_pct
        description: >
          The figure of Latiffianti et al. (2022), net of the controls, in % of the period before.
          For `gaussian_process` it is the weighted difference on the grid, and for
          `energy_decomposition` the turbine term in both periods' weather. Null for other methods.
