models:
  - name: int_logged_grades
    description: One row per log entry with a grade, and its place on the scale if it can be read.
  - name: int_inspection_grades
    description: One row per turbine and day of inspection, with its worst grade as a number.
  - name: int_grade_findings
    description: One row if any grade cannot be read.
  - name: int_watch_residuals
    description: One row per turbine, signal and week, the weekly model's views among them.
  - name: int_charts
    description: One row per turbine and watched week, with any alarm.
  - name: int_looks
    description: One row per turbine that is worth a look in its latest week.
