models:
  - name: int_blade_terms
    description: >
      One row per turbine, with its yearly energy, the prices and whether the watch suspects it.

  - name: int_blade_scale
    description: One row per grade, with its stated loss in power below rated.

  - name: int_blade_rain
    description: One row per turbine and whole month, with the damage of an average day.

  - name: int_studied_repairs
    description: One row per study and turbine whose periods lie around a blade repair.
