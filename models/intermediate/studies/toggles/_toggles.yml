models:
  - name: int_toggle_marks
    description: The rows of `int_toggle_states`, with ERA5's wind.
  - name: int_toggle_climate
    description: One row per source of wind and bin, with its long-term frequency.
  - name: int_toggle_candidates
    description: One row per toggle study, turbine and possible control.
  - name: int_toggle_designs
    description: One row per toggle study and turbine.
  - name: int_toggle_checks
    description: One row per toggle study, turbine and check.
  - name: int_toggle_results
    description: One row per toggle study and turbine, pool or group.
  - name: int_toggle_figures
    description: One row per toggle study and turbine, and one for the study.
