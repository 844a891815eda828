# What must hold of the results before they are published.

turbine_records:
  batch_by: turbine_id
  split_by: interval_start
  show: [turbine_id, interval_start, exclusion_reason]
  expectations:
    - type: expect_table_row_count_to_be_between
      min_value: 1
      rule: There are records to publish.
      meaning: There are no records to publish.
    - type: expect_column_values_to_not_be_null
      column: power_kw
      where: {exclusion_reason: null}
      meaning: A record in normal operation has a power.
    - type: expect_column_values_to_be_in_set
      column: is_before_commissioning
      value_set: [false]
      where: {exclusion_reason: null}
      meaning: No record from before a turbine's commissioning is in normal operation.

exclusion_funnel:
  show: [turbine_id, rule]
  expectations:
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: flagged_count
      column_B: removed_count
      or_equal: true
      meaning: A rule removes only records that it flags.
    - type: expect_column_values_to_be_between
      column: remaining_count
      min_value: 0
      meaning: The rules cannot remove more records than there are.

power_curve_bins:
  show: [turbine_id, period]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [turbine_id, period, bin_ms]
      meaning: A curve has each bin once.

annual_energy:
  show: [turbine_id, period, mean_wind_speed_ms]
  expectations:
    - type: expect_column_values_to_not_be_null
      column: extrapolated_mwh
      meaning: Every curve that is long enough has an annual energy.

uplift_estimates:
  show: [study_id, turbine_id, method, status]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [study_id, turbine_id, method]
      meaning: A method gives one estimate per study and test turbine.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: uplift_pct
      column_B: lower_pct
      or_equal: true
      ignore_row_if: neither
      where: {status: ok}
      meaning: An estimate lies within its interval.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: upper_pct
      column_B: uplift_pct
      or_equal: true
      ignore_row_if: neither
      where: {status: ok}
      meaning: An estimate lies within its interval.
    - type: expect_column_values_to_not_be_null
      column: reason
      unless: {status: ok}
      meaning: A method that was skipped says why.

pair_estimates:
  show: [study_id, turbine_id, control_id, method, status]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [study_id, turbine_id, control_id, method]
      meaning: A method gives one estimate per pair.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: upper_pct
      column_B: lower_pct
      or_equal: true
      ignore_row_if: neither
      where: {status: ok}
      meaning: A pair that was compared has an interval.

energy_decompositions:
  show: [study_id, turbine_id, method]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [study_id, turbine_id, method]
      meaning: A method decomposes each turbine of a study once.

turbine_verdicts:
  show: [study_id, turbine_id, verdict]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [study_id, turbine_id]
      meaning: A study has one verdict per test turbine.
    - type: expect_column_values_to_not_be_null
      column: explanation
      meaning: Every verdict is explained.
    - type: expect_column_values_to_not_be_null
      column: annual_gain_mwh
      unless: {verdict: inconclusive}
      meaning: A verdict is also given in energy.

study_verdicts:
  show: [study_id, verdict]
  expectations:
    - type: expect_column_values_to_be_in_set
      column: verdict
      value_set: [gain, loss, no_detectable_change, inconclusive]
      meaning: A verdict is one of four.
    - type: expect_column_values_to_not_be_null
      column: explanation
      meaning: Every verdict is explained.
    - type: expect_column_values_to_be_between
      column: lower_pct
      min_value: 0
      where: {verdict: gain}
      meaning: A gain's interval lies above zero.
    - type: expect_column_values_to_be_between
      column: upper_pct
      max_value: 0
      where: {verdict: loss}
      meaning: A loss's interval lies below zero.
    - type: expect_column_values_to_be_between
      column: assumed_share_pct
      min_value: 0
      max_value: 100.000001
      meaning: No more than the whole of an interval is assumed.

weekly_estimates:
  show: [study_id, turbine_id, view_name]
  expectations:
    - type: expect_column_values_to_be_between
      column: uplift_pct
      min_value: -100
      meaning: No change takes more than all the energy.
    - type: expect_column_values_to_not_be_null
      column: lower_pct
      meaning: Every reading of the weekly model has an interval.

turbine_health:
  show: [turbine_id, week_start]
  expectations:
    - type: expect_column_values_to_be_between
      column: loss_probability
      min_value: 0
      max_value: 1
      meaning: A probability lies from 0 to 1.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: upper_pct
      column_B: lower_pct
      ignore_row_if: neither
      meaning: Every level has an interval.

performance_changes:
  show: [turbine_id, detected_at, likely_cause]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [turbine_id, detected_at]
      meaning: A chart raises one alarm at a time.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: detected_at
      column_B: started_at
      meaning: A change is found after it began.
    - type: expect_column_values_to_be_null
      column: annual_loss_mwh
      where: {likely_cause: anemometer}
      meaning: An anemometer's fault loses no energy.
    - type: expect_column_values_to_be_null
      column: annual_loss_mwh
      where: {likely_cause: meter}
      meaning: A meter's error loses no energy.
    - type: expect_column_values_to_not_be_null
      column: turn_deg
      where: {likely_cause: yaw}
      meaning: A yaw error is named only with a jump in direction.
    - type: expect_column_values_to_not_be_null
      column: explanation
      meaning: Every change is explained.

event_category_tests:
  show: [category, performance_index, measure, verdict]
  expectations:
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: adjusted_p_value
      column_B: p_value
      or_equal: true
      ignore_row_if: neither
      unless: {verdict: inconclusive}
      meaning: Correcting for many tests never makes a result more significant.
    - type: expect_column_values_to_be_null
      column: mean_impact_pct
      where: {verdict: inconclusive}
      meaning: Too few events give no number.

energy_losses:
  show: [turbine_id, month_start, cause]
  expectations:
    - type: expect_compound_columns_to_be_unique
      column_list: [turbine_id, month_start, cause]
      meaning: A month has each cause of loss once.
    - type: expect_column_values_to_not_be_null
      column: lost_mwh
      meaning: Every cause has a loss, if only zero.

availability:
  show: [turbine_id, month_start]
  expectations:
    - type: expect_column_values_to_be_between
      column: data_coverage_pct
      min_value: 0
      max_value: 100
      meaning: No more of a month is known than there is of it.
    - type: expect_column_values_to_be_null
      column: time_availability_pct
      where: {data_coverage_pct: 0}
      meaning: Time without data is neither a stop nor running.

operating_limits:
  show: [turbine_id, started_at, pattern]
  expectations:
    - type: expect_column_values_to_be_in_set
      column: pattern
      value_set: [always, hour_of_day, direction, temperature, farm]
      meaning: A limit has one of five patterns.

rain_exposure:
  show: [turbine_id, month_start]
  expectations:
    - type: expect_column_values_to_be_between
      column: coverage_pct
      min_value: 0
      max_value: 100
      meaning: No more of a month is covered than there is of it.
    - type: expect_column_values_to_be_between
      column: damage
      min_value: 0
      meaning: Rain mends no blade.
    - type: expect_column_values_to_be_null
      column: damage
      where: {rain_source: none}
      meaning: A month without rain data is not a dry one.

study_checks:
  show: [study_id, turbine_id, check_name]
  expectations:
    - type: expect_column_values_to_be_in_set
      column: status
      value_set: [passed, warning, failed, skipped, not_applicable]
      meaning: A check has one of five outcomes.
    - type: expect_column_values_to_not_be_null
      column: message
      meaning: A check says what it found, or why it was not made.
    - type: expect_column_values_to_not_be_null
      column: suspect
      where: {status: failed}
      meaning: A check that failed names a suspect.

toggle_estimates:
  show: [study_id, scope, turbine_id]
  expectations:
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: any_time_upper_pct
      column_B: upper_pct
      or_equal: true
      meaning: An interval that holds at any time is no narrower than one for a single look.
    - type: expect_column_values_to_be_between
      column: uplift_pct
      min_value: -100
      meaning: No setting takes more than all the energy.

blade_plan:
  show: [turbine_id, action]
  expectations:
    - type: expect_column_values_to_be_unique
      column: turbine_id
      meaning: A turbine has one place in the plan.
    - type: expect_column_values_to_be_in_set
      column: action
      value_set: [repair, inspect, none]
      meaning: The plan advises one of three things.
    - type: expect_column_values_to_not_be_null
      column: explanation
      meaning: Every action has its reason.
    - type: expect_column_values_to_be_between
      column: loss_probability
      min_value: 0.8
      where: {action: repair}
      meaning: A repair is advised only on a loss that is established.

blade_forecasts:
  show: [turbine_id, months_ahead]
  expectations:
    - type: expect_column_values_to_be_between
      column: lower_pct
      min_value: 0
      meaning: Wear gains no energy.
    - type: expect_column_pair_values_a_to_be_greater_than_b
      column_A: upper_pct
      column_B: loss_pct
      or_equal: true
      meaning: A forecast lies within its interval.
