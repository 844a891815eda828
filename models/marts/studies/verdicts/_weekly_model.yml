models:
  - name: weekly_estimates
    description: >
      One row per study, test turbine and view of the weekly model that the verdict draws on. Its
      interval holds slow drift, but not what work does to an anemometer.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: view_name
        description: >
          `own_curve`, by the nacelle anemometers, or `neighbours`, by the power of the controls and
          the wind of the mast.
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
      - name: weight_pct
        description: Its weight in the verdict. Null if that is `inconclusive`.
      - name: set_aside_reason
        description: Why the verdict does not use it.

  - name: study_weeks
    description: >
      One row per study, test turbine and week: its level against its controls, without their jumps.
      Zero is the mean of the period before.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: week_start
        description: The week's first day. Weeks are counted outwards from the change.
      - name: period
        description: "`before`, `after`, or `earlier` for weeks that only show the farm's noise."
      - name: own_curve_pct
        description: By the power curves, in % of power below rated.
      - name: neighbours_pct
        description: By power alone, in % of power below rated.

  - name: study_jumps
    description: >
      One row per study, test turbine and jump that the weekly model found in its periods, other than
      the change itself. The verdict allows for it.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: jumped_turbine_id
        description: The test turbine or a control. Null for the mast.
      - name: on_day
        description: The first day of its likeliest week.
      - name: state
        description: "`efficiency`, `anemometer`, `wind` (at the turbine's place) or `undetermined`."
      - name: size_pct
        description: Its size in % of power below rated. An anemometer that reads higher is negative.
