models:
  - name: toggle_estimates
    description: >
      One row per toggle study and turbine, one for all pooled, and one for the group if there are
      several. `lower_pct` and `upper_pct` are for one look, at the planned end.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: scope
        description: "{{ doc('toggle_scope') }}"
      - name: turbine_id
        description: "{{ doc('toggle_turbine_id') }}"
      - name: first_day
        description: The first UTC day with a state.
      - name: last_day
        description: The last such day so far.
      - name: planned_last_day
        description: The study's `to`.
      - name: is_finished
        description: Whether the farm's records have reached that day.
      - name: switch_count
        description: Switches with usable records on both sides, summed over the turbines if pooled.
      - name: uplift_pct
        description: "{{ doc('toggle_uplift_pct') }}"
      - name: standard_error_pct
        description: Its standard error, with what placebos and a daily cycle add.
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: any_time_lower_pct
        description: "{{ doc('any_time_lower_pct') }}"
      - name: any_time_upper_pct
        description: "{{ doc('any_time_upper_pct') }}"
      - name: long_term_uplift_pct
        description: The same in the wind of a long-term year.
      - name: long_term_lower_pct
        description: Lower end of its 90 % interval.
      - name: long_term_upper_pct
        description: Upper end of that interval.
      - name: wanted_margin_pct
        description: The study's `toggle.margin_pct`.
      - name: margin_reached_on
        description: >
          About when the 90 % margin will be that narrow, or was, in wind like that so far. Null if
          never.

  - name: toggle_parts
    description: >
      One row per result of `toggle_estimates` and bin of wind speed or direction, while running. A
      bin with under 0.5 % of the energy, or too few switches, has no row.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: scope
        description: "{{ doc('toggle_scope') }}"
      - name: turbine_id
        description: "{{ doc('toggle_turbine_id') }}"
      - name: split
        description: >
          `wind_speed` or `direction`, by the controls, or else by the mast or ERA5.
      - name: uplift_pct
        description: Energy in the bin with the setting on against off, %.
      - name: centre
        description: The middle of the bin of 2 m/s or 30 degrees.
      - name: energy_share_pct
        description: The bin's share of the energy with the setting off.
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"

  - name: toggle_progress
    description: >
      One row per result of `toggle_estimates` and day: the estimate from the switches up to then,
      by today's prediction.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: scope
        description: "{{ doc('toggle_scope') }}"
      - name: turbine_id
        description: "{{ doc('toggle_turbine_id') }}"
      - name: day
        description: The UTC day.
      - name: uplift_pct
        description: "{{ doc('toggle_uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: any_time_lower_pct
        description: "{{ doc('any_time_lower_pct') }}"
      - name: any_time_upper_pct
        description: "{{ doc('any_time_upper_pct') }}"

  - name: toggle_placebos
    description: >
      One row per toggle study, turbine and placebo: the study's states laid over records in which
      nothing was switched, so that the truth is zero.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: placebo_turbine_id
        description: A control, or the turbine itself at an earlier date.
      - name: first_day
        description: The placebo's first UTC day.
      - name: shift_minutes
        description: By how much its switches come later in the day.
      - name: uplift_pct
        description: What it reads, %.
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"

  - name: toggle_record_counts
    description: >
      One row per toggle study, turbine, outcome and state: what became of the campaign's ten-minute
      records.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: outcome
        description: >
          `compared`, or the first reason why not: `no_state`, `switch`, `settling`, `missing`,
          `stop`, `limit`, `no_control` or `other_state_far`.
      - name: state
        description: >
          `on`, `off` or `none`, at the record's start.
      - name: record_count
        description: How many.
