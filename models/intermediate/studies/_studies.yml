models:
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
  - name: int_designs
    description: One row per study and test turbine, before its controls are settled.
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
  - name: int_unscreened_cases
    description: One row per study and test turbine, with the controls that were named or chosen.
  - name: int_study_cases
    description: The same, without the controls that changed.
  - name: int_case_estimates
    description: One row per case and method.
  - name: int_case_work
    description: One row per case, with the work in its periods and the kinds of work at its change.
  - name: int_case_checks
    description: One row per case of a study and check, judged by the kind of work.
  - name: int_case_doubts
    description: One row per case, with what speaks against it or against its anemometer.
  - name: int_case_energy
    description: >
      One row per case of a study or planted trial, with its energy after and in a long-term year.
  - name: int_case_jumps
    description: One row per case of a study and jump that the weekly model found.
  - name: int_wind_speed_sums
    description: One row per case with a verdict, period, block and wind speed.
  - name: int_wind_speed_changes
    description: One row per case with a verdict and wind speed.
  - name: int_verdict_figures
    description: One row per study and per test turbine, with the verdict's numbers.
  - name: int_verdicts
    description: The same, with its explanation.
  - name: int_case_days
    description: One row per turbine and day that a study or a trial of its methods reads.
  - name: int_case_records
    description: The records of those days, with the columns that the methods read.
