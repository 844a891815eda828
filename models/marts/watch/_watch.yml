models:
  - name: performance_changes
    description: >
      One row per change that the recommended chart found on a turbine. All but `detected_at` is
      judged with hindsight, and may be revised as data come.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: started_at
        description: The start of the week in which it most likely began.
      - name: earliest_start_at
        description: The earliest start that fits the data nearly as well.
      - name: latest_start_at
        description: The latest such start.
      - name: detected_at
        description: "{{ doc('change_detected_at') }}"
      - name: ended_at
        description: The start of the week from which it was gone. Null while it lasts.
      - name: shape
        description: >
          `step`, `drift`, or `excursion` for a step that has ended.
      - name: grew_until
        description: >
          When a drift reached its full size, or the end of the data if it is still growing.
      - name: change_pct
        description: >
          The full change in power below rated, if the turbine itself changed. Null if only its
          anemometer, its meter, its rated power or its surroundings did.
      - name: lower_pct
        description: >
          Lower end of its 90 % interval. The interval reaches zero while the turbine may be
          unchanged.
      - name: upper_pct
        description: Upper end of that interval.
      - name: likely_cause
        description: >
          `aerodynamic`, `drivetrain`, `controller`, `anemometer`, `yaw`, `meter`, `surroundings`,
          or `undetermined` if the signals leave several.
      - name: possible_causes
        description: The causes that remain, the likeliest first. See `change_causes`.
      - name: annual_loss_mwh
        description: >
          Energy lost in a long-term year at full availability, while the change lasts. Negative is
          a gain. Null unless the anemometer, the meter and the surroundings are ruled out.
      - name: annual_loss_lower_mwh
        description: The least that may be lost a year, by the interval of `change_pct`.
      - name: annual_loss_upper_mwh
        description: The most that may be lost a year.
      - name: lost_mwh
        description: Energy lost so far in normal operation. Null when `annual_loss_mwh` is.
      - name: nearest_event_category
        description: The category of the log's entry for this turbine that is nearest to the start.
      - name: nearest_event_at
        description: The date of that entry.
      - name: turned_at
        description: When its direction jumped, if a yaw error is among `possible_causes`.
      - name: turn_deg
        description: By how much, clockwise.
      - name: explanation
        description: The finding in a few sentences.

  - name: change_evidence
    description: One row per change and signal that has data on both sides of it.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: detected_at
        description: "{{ doc('change_detected_at') }}"
      - name: signal
        description: "{{ doc('watched_signal') }}"
      - name: change
        description: How far the signal moved with the change.
      - name: lower_change
        description: "{{ doc('rate_lower') }}"
      - name: upper_change
        description: "{{ doc('rate_upper') }}"
      - name: unit
        description: "{{ doc('residual_unit') }}"
      - name: has_moved
        description: Whether it moved by more than chance would, 99 times in 100.

  - name: change_causes
    description: One row per change and cause.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: detected_at
        description: "{{ doc('change_detected_at') }}"
      - name: cause
        description: >
          `aerodynamic`, `gearbox`, `electrical`, `controller`, `anemometer`, or `surroundings` for
          the wind at this turbine against that at its neighbours. Where their signals are at hand,
          also `yaw`, `meter`, `rating` (another rated power) and `blade_pitch` (of one blade).
      - name: probability_pct
        description: Given that something changed, the chance that this was it.

  - name: turbine_watches
    description: One row per turbine, on whether it is watched and how closely.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: status
        description: >
          `ok`, `skipped` if it has no recommended chart, or `lapsed` if that has stopped.
      - name: reason
        description: Why it is not `ok`.
      - name: reference_started_at
        description: Its first record in normal operation.
      - name: watched_from
        description: When its watch began, or will.
      - name: watched_until
        description: The end of its last week on the chart.
      - name: neighbour_count
        description: >
          Turbines that it is set against. With under two, the chart rests on its anemometer alone.
      - name: signals
        description: Those of `weekly_residuals` that it has.
      - name: detectable_pct
        description: The median of the chart's `detectable_pct` over its last year.
      - name: has_ewma_chart
        description: >
          Whether it has the published chart too, which needs a wind speed.

  - name: control_charts
    description: One row per turbine and week of the recommended chart, from that week's past alone.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: change_pct
        description: The recent step or ramp in power below rated that comes nearest to a limit.
      - name: lower_limit_pct
        description: >
          The limit for a loss of that shape and age. A change beyond it raises an alarm once it has
          lasted three weeks.
      - name: upper_limit_pct
        description: The limit for a gain.
      - name: detectable_pct
        description: The step down that would be found within two months, four times in five.
      - name: reference_started_at
        description: The first week that this one was compared with.
      - name: alarm_signal
        description: >
          The signal that raised an alarm at the end of this week, if one did. `own_power` and
          `own_power_at_speed` are without the neighbours' taken off.

  - name: degradation_rates
    description: One row per turbine and span of a year or more between its blade jobs.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: measured_against
        description: >
          `neighbours`, which hides what all share, or `anemometer` if it has too few.
      - name: started_at
        description: The start of the first week.
      - name: ended_at
        description: The end of the last week.
      - name: rate_pct_per_year
        description: "{{ doc('rate_pct_per_year') }}"
      - name: lower_pct_per_year
        description: "{{ doc('rate_lower') }}"
      - name: upper_pct_per_year
        description: "{{ doc('rate_upper') }}"
      - name: began_with
        description: The category of the work before the span. Null at the start of the data.
      - name: is_current
        description: Whether the span reaches to the farm's latest quarter.

  - name: farm_degradation
    description: One row per reference, with the median turbine's trend, net of any repairs.
    columns:
      - name: measured_against
        description: >
          `anemometers` or `era5`.
      - name: started_at
        description: The start of the first week.
      - name: ended_at
        description: The end of the last week.
      - name: rate_pct_per_year
        description: "{{ doc('rate_pct_per_year') }}"
      - name: lower_pct_per_year
        description: "{{ doc('rate_lower') }}"
      - name: upper_pct_per_year
        description: "{{ doc('rate_upper') }}"

  - name: repair_priorities
    description: One row per running turbine with a year of data.
    columns:
      - name: priority
        description: 1 for the most energy to recover, from blades and drivetrain together.
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: since
        description: The start of the data, or the end of its last blade job if it was better then.
      - name: measured_against
        description: >
          `neighbours`, or `anemometer` if it has too few.
      - name: change_pct
        description: >
          Power below rated in the last half year against the first, without changes that are known
          not to be aerodynamic.
      - name: lower_pct
        description: "{{ doc('rate_lower') }}"
      - name: upper_pct
        description: "{{ doc('rate_upper') }}"
      - name: is_loss
        description: >
          Whether that interval lies below zero. If not, the turbine's place may be chance. Null if
          only its anemometer says so.
      - name: recoverable_mwh
        description: What undoing the loss would give in a long-term year.
      - name: recoverable_lower_mwh
        description: The same at the better end of the interval.
      - name: recoverable_upper_mwh
        description: The same at the worse end.
      - name: drivetrain_loss_mwh
        description: The yearly loss from its lasting drivetrain changes in `performance_changes`.
      - name: farm_change_pct
        description: >
          What the farm's trend against its anemometers comes to over the same time. Neighbours hide
          it from `change_pct`.

  - name: ewma_charts
    description: One row per turbine, signal and day of the chart of Gertsen (2021).
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: signal
        description: "{{ doc('ewma_signal') }}"
      - name: day_start
        description: The day.
      - name: is_reference
        description: "{{ doc('ewma_is_reference') }}"
      - name: record_count
        description: "{{ doc('ewma_record_count') }}"
      - name: ewma
        description: "{{ doc('ewma') }}"
      - name: control_limit
        description: "{{ doc('ewma_control_limit') }}"
      - name: state
        description: "{{ doc('ewma_state') }}"
      - name: under_count
        description: "{{ doc('ewma_under_count') }}"
      - name: over_count
        description: "{{ doc('ewma_over_count') }}"
      - name: detected_at
        description: "{{ doc('ewma_detected_at') }}"
      - name: uses_free_sectors
        description: >
          Whether the turbine's charts keep to its free sectors. False if it has too little wind
          from any, or with `ewma_free_sectors_only: 0`.

  - name: ewma_bin_charts
    description: One row per turbine, signal, wind speed bin and week of that chart for one bin.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: signal
        description: "{{ doc('ewma_signal') }}"
      - name: bin_ms
        description: "{{ doc('bin_ms') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: is_reference
        description: "{{ doc('ewma_is_reference') }}"
      - name: record_count
        description: "{{ doc('ewma_record_count') }}"
      - name: ewma
        description: "{{ doc('ewma') }}"
      - name: control_limit
        description: "{{ doc('ewma_control_limit') }}"
      - name: state
        description: "{{ doc('ewma_state') }}"
      - name: under_count
        description: "{{ doc('ewma_under_count') }}"
      - name: over_count
        description: "{{ doc('ewma_over_count') }}"
      - name: detected_at
        description: "{{ doc('ewma_detected_at') }}"

  - name: ewma_reference_bins
    description: One row per turbine, signal and bin of that chart's reference curves.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: signal
        description: "{{ doc('ewma_signal') }}"
      - name: bin_ms
        description: "{{ doc('bin_ms') }}"
      - name: record_count
        description: "{{ doc('bin_record_count') }}"
      - name: reference_value
        description: The curve at the bin's centre, in kW, rpm or degrees.
      - name: standard_deviation
        description: Of the bin's values once they are moved along the curve to its centre.

  - name: ewma_verification
    description: >
      One row per turbine under `verify_charts`, signal, noise model, lambda and loss, from 100
      simulated runs of three years.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: signal
        description: "{{ doc('ewma_signal') }}"
      - name: noise_model
        description: >
          `white` as published, `fourier`, or `blocks` of the real residuals.
      - name: ewma_lambda
        description: The smoothing factor.
      - name: shape
        description: >
          `step`, `ramp` over a year, or `none` for no loss.
      - name: loss_pct
        description: The loss, in % of the signal.
      - name: false_positive_pct
        description: With no loss, the share of records out of control.
      - name: false_detection_pct
        description: With no loss, the share of runs with a detection in two years.
      - name: false_negative_pct
        description: The share of runs in which the loss was not detected within two years.
      - name: detection_mean_days
        description: The mean time to detection, in the runs that had one.
      - name: detection_std_days
        description: Its standard deviation.

  - name: inspection_states
    description: One row per blade inspection and signal of the published chart.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: inspected_at
        description: When the inspection began.
      - name: erosion_grade
        description: The grade that it gave, as written. Of a day's entries, the worst.
      - name: signal
        description: "{{ doc('ewma_signal') }}"
      - name: state
        description: >
          The chart's last state before it: `in_control`, `under` or `over`. Null if that is over 30
          days old.
      - name: was_declining
        description: Whether each of the four quarters before it lay below the one before.
