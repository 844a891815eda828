models:
  - name: int_reference_periods
    description: One row per turbine, with the days that give its reference curves.
  - name: int_whole_weeks
    description: One row, with the end of the farm's last whole week.
  - name: int_watch_neighbours
    description: One row per turbine and neighbour that it is watched against.
  - name: int_watches
    description: One row per turbine, with its neighbours and the start of its watch.
  - name: int_limit_weeks
    description: One row per turbine and week from which the conditions of a limit are left out.
  - name: int_signal_cells
    description: >
      One row per turbine, week, signal, bin, sector and set of limits that could bind, with sums.
  - name: int_signal_weeks
    description: One row per turbine, signal and week, against its own reference curve.
  - name: int_neighbour_cells
    description: >
      One row per turbine, neighbour, week, sector, class of load and set of limits, with sums.
  - name: int_neighbour_weeks
    description: One row per turbine, neighbour and week, against their usual ratio of power.
  - name: int_soiling_weeks
    description: One row per week, with how much its weather lets blades get dirty.
  - name: int_steady_hours
    description: One row per turbine and whole hour of normal operation.
