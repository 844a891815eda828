models:
  - name: landed_files
    description: Brings the `landing` source up to date. One row per file, with what became of it.
  - name: farm_details
    description: >
      One row, with the farm's name, time zone, price, costs and terms.
      `remaining_years` is null if `end_of_life` is given.
  - name: farm_grades
    description: One row per grade of the inspections' scale, with any loss that farm.yml states.
  - name: farm_settings
    description: One row per setting, with farm.yml's overrides applied.
  - name: farm_words
    description: One row per word that farm.yml gives for a maintenance category or a kind of alarm.
  - name: farm_studies
    description: One row per study of before and after in farm.yml and test turbine.
  - name: farm_toggles
    description: One row per toggle study in farm.yml and turbine of its `test` or `toggle.group`.
  - name: farm_spans
    description: One row per turbine and entry of `exclude` or `clock_shifts`.
  - name: farm_verified_turbines
    description: One row per turbine under `verify_charts`.
