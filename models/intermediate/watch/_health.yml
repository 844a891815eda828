models:
  - name: int_inspection_grades
    description: One row per turbine and inspection, with its worst grade as a number.
  - name: int_watch_residuals
    description: One row per turbine, signal and week, the weekly model's views among them.
  - name: int_charts
    description: One row per turbine and watched week, with any alarm.
  - name: int_looks
    description: One row per turbine that is worth a look in its latest week.
