models:
  - name: tpi_weekly
    description: >
      One row per turbine and week of the turbine performance integral (Malik and Bak 2024).
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: tpi
        description: >
          The area under speed against density-scaled power at the week's end, in rpm times kW, as a
          moving average. It rises as the turbine worsens.
      - name: trend
        description: Its trend. Null under two years, and in a gap of over half a year.
      - name: seasonal
        description: Its yearly season. Null under two years.
      - name: remainder
        description: What those two leave. Null also in a week without new data.
      - name: unscaled_tpi
        description: The integral with power as measured.
      - name: data_age_days
        description: The mean age of what the ring buffers hold.
      - name: hour_count
        description: Operating hours that the week added to them.
      - name: resolution
        description: >
          `samples` or `records`.

  - name: lifetime_weekly
    description: One row per turbine, index and week, in per cent where more is better.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: performance_pct
        description: >
          The index against its first year. An integral has its sign turned, and 1 % of it is about
          3 % of power. Null in a week without data.
      - name: trend_pct
        description: Its trend. Null under two years, and in a gap of over half a year.
      - name: seasonal_pct
        description: Its yearly season. Null under two years.
      - name: remainder_pct
        description: What those two leave.
      - name: fleet_relative_pct
        description: The index less that of its neighbours. Null for an integral with under two.

  - name: lifetime_indices
    description: One row per turbine and index.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: status
        description: >
          `ok`, `index_only` if it is too short for a trend and season, or `skipped`.
      - name: reason
        description: Why it is not `ok`.
      - name: week_count
        description: Weeks with data.
      - name: speed_signal
        description: The speed that an integral uses.
      - name: pitching_pct
        description: Share of the band's records with the blades over half a degree from fine pitch.
      - name: trend_group
        description: Turbines with one number have trends of one shape. Group 1 is the largest.
      - name: trend_shape
        description: >
          The group's shape: `steady`, `improving`, `declining`, `improving_then_declining`,
          `declining_then_improving` or `undulating`. It describes, and is no test.
      - name: seasonal_swing_pct
        description: Half the range of the season.

  - name: seasonal_extremes
    description: One row per turbine, index, year and season.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: season_year
        description: The year in which the season ends.
      - name: season
        description: >
          `summer` (May to September), for its worst week, or `winter` (December to mid-March), for
          its best. Half a year later south of the equator.
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: seasonal_pct
        description: The season's part of the index in that week.

  - name: controller_updates
    description: >
      One row per step in a turbine's speed or pitch against power that its controller may have
      made.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: week_start
        description: The Monday of the week in which the curves shifted.
      - name: is_certain
        description: False if another cause, such as a loss in the generator, fits as well.
      - name: is_logged
        description: Whether the maintenance log has a controller update at that time.
      - name: logged_at
        description: The date of that entry.
      - name: low_speed_shift_pct
        description: The shift in speed at 10 to 35 % of rated power.
      - name: low_pitch_shift_deg
        description: The same for pitch.
      - name: middle_speed_shift_pct
        description: The shift in speed at 35 to 65 %.
      - name: middle_pitch_shift_deg
        description: The same for pitch.
      - name: high_speed_shift_pct
        description: The shift in speed at 65 to 90 %.
      - name: high_pitch_shift_deg
        description: The same for pitch.

  - name: event_impacts
    description: One row per field-dated visit, category, index and measure.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: category
        description: "{{ doc('event_category') }}"
      - name: first_day
        description: The visit's first day.
      - name: last_day
        description: Its last day.
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: measure
        description: "{{ doc('event_measure') }}"
      - name: impact_pct
        description: >
          The measure, where more is better. Null if the index has too few weeks around it.
      - name: season_impact_pct
        description: >
          What the measure gives at that time of year with no lasting work. A step has had this
          taken off.
      - name: is_tested
        description: >
          Whether it counts in `event_category_tests`: it has an impact, is not confounded, and
          lasted at most a month.
      - name: overlaps_with
        description: Categories of the turbine's other field-dated entries within the step's weeks.
      - name: confounded_by
        description: Other lasting work or unlogged controller updates that may lie in those weeks.

  - name: event_category_tests
    description: One row per maintenance category, index and measure.
    columns:
      - name: category
        description: "{{ doc('event_category') }}"
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: measure
        description: "{{ doc('event_measure') }}"
      - name: is_control
        description: True for blade inspections, which should show nothing.
      - name: event_count
        description: Visits that were tested.
      - name: untested_count
        description: Visits that were confounded, lasted over a month, or could not be measured.
      - name: verdict
        description: >
          `gain` or `loss` if `adjusted_p_value` is under 0.05, or else `no_detectable_change`.
          `inconclusive`, with no size, if the visits are too few. `curve_shift` where controller
          updates moved an integral, which says nothing about energy.
      - name: reason
        description: Why it is `inconclusive`.
      - name: is_fleet_relative
        description: >
          Whether the index was set against the neighbours. A step of an integral is not if most
          visits had no untouched neighbours.
      - name: mean_impact_pct
        description: The mean of the visits' impacts.
      - name: median_impact_pct
        description: Their median.
      - name: excess_pct
        description: That mean, less what the same seasons give with no work.
      - name: lower_pct
        description: >
          Lower end of the excess's 90 % interval, which is not corrected for the number of tests.
      - name: upper_pct
        description: Upper end of that interval.
      - name: normality_p_value
        description: Of the Shapiro-Wilk test on the impacts.
      - name: test
        description: >
          `t_test`, `wilcoxon` if normality is rejected at 5 %, or `inconclusive`.
      - name: p_value
        description: Of that test against zero, as published. It takes visits as independent.
      - name: random_date_p_value
        description: Of the excess, against the same calendar of visits on other dates and turbines.
      - name: adjusted_p_value
        description: The larger of those two, with Holm's correction for all tests in this table.
      - name: cohens_d
        description: The mean impact over the impacts' standard deviation.
      - name: required_sample_size
        description: Visits that a two-sided t-test needs for 80 % power at that size.

  - name: random_date_impacts
    description: One row per tested category, index, measure and random calendar.
    columns:
      - name: category
        description: "{{ doc('event_category') }}"
      - name: performance_index
        description: "{{ doc('performance_index') }}"
      - name: measure
        description: "{{ doc('event_measure') }}"
      - name: draw
        description: The calendar's number.
      - name: mean_impact_pct
        description: The mean impact on that calendar, for the seasons of the real one.
