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

  - name: study_verdicts
    description: >
      One row per study: the answer, with an interval that allows for slow drift. The numbers are
      null when the verdict is `inconclusive`.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: verdict
        description: >
          `gain` or `loss` if the interval excludes zero, `no_detectable_change` if not, or
          `inconclusive`.
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: annual_gain_mwh
        description: >
          `uplift_pct` of the test turbines' mean yearly production over all their records, summed,
          MWh.
      - name: explanation
        description: The verdict and its grounds, in words.
