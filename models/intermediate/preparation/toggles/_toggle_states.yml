models:
  - name: int_toggle_rows
    description: >
      One row per stretch of time that a row of a log or of SCADA calls on or off. They may overlap.
      `hole_ended_at` is when the log goes on, if rows are missing after this one. `is_part` marks
      the two sides of a switch within one row.
  - name: int_toggle_spells
    description: >
      One row per longest spell in one state, from `started_at` up to `ended_at`. `source` is `log`
      or `scada`, and a null turbine is every test turbine. The spells of one source and turbine do
      not overlap, and the time between them has no state.
  - name: int_toggle_states
    description: >
      One row per toggle study, turbine and 10 minutes of its campaign. `unsettled` says why a
      record is in neither state.
  - name: int_toggled_intervals
    description: One row per turbine and 10 minutes that other methods must leave out.
