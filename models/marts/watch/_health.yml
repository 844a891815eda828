models:
  - name: turbine_health
    description: >
      One row per turbine and week with enough normal operation, by the weekly model. The first four
      figures are with hindsight, and are revised for two years.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: level_pct
        description: >
          Its power below rated in the same wind, against its first weeks and net of what its
          neighbours share, %. A change that is laid on its anemometer or its surroundings does not
          count.
      - name: lower_pct
        description: Lower end of the 90 % interval of `level_pct`.
      - name: upper_pct
        description: Upper end of that interval.
      - name: loss_probability
        description: That `level_pct` lies below -1, from 0 to 1.
      - name: known_level_pct
        description: >
          `level_pct` as it was known at the end of that week. Null before the watch began.
      - name: known_lower_pct
        description: >
          `lower_pct` as it was known at the end of that week. Null before the watch began.
      - name: known_upper_pct
        description: >
          `upper_pct` as it was known at the end of that week. Null before the watch began.
      - name: known_loss_probability
        description: >
          `loss_probability` as it was known at the end of that week. Null before the watch began.
      - name: is_worth_a_look
        description: >
          Whether a loss was then likely enough to order an inspection. About one healthy turbine in
          ten is, in an average week.
      - name: own_curve_pct
        description: The week by its own power curve, against its neighbours' curves, %.
      - name: neighbours_pct
        description: The week by its neighbours' power, %.
      - name: neighbour_count
        description: Those that it is set against. With 0, the level rests on its anemometer alone.

  - name: weekly_residuals
    description: One row per turbine, signal and whole week with enough normal operation.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: signal
        description: "{{ doc('watched_signal') }}"
      - name: week_start
        description: "{{ doc('week_start') }}"
      - name: residual
        description: >
          The signal against the reference period, less what the neighbours share if there are any.
          Null in a week in which they are too few. For `power` and `neighbour_power`, a turbine with
          two neighbours has the series of `turbine_health`.
      - name: own_residual
        description: The same with nothing taken off. Null for `neighbour_power`.
      - name: unit
        description: "{{ doc('residual_unit') }}"
      - name: hour_count
        description: Hours behind it. An hour of frost counts a tenth.
      - name: neighbour_count
        description: Neighbours that it is set against.
