models:
  - name: fitted_blade_plans
    description: One row per turbine, with its forecast and advice, and one for the grades' losses.
  - name: fitted_repair_forecasts
    description: One row per repair that was studied, with the gain that the weeks before it promised.
