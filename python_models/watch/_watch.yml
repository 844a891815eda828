models:
  - name: fitted_charts
    description: One row per turbine and week of the chart of its weekly signals, with any alarm.
  - name: fitted_health
    description: One row per turbine and week, with its level, its noise and any alarm in power.
  - name: fitted_changes
    description: One row per change found, with its evidence and cause.
  - name: fitted_ewma_charts
    description: One row per turbine, signal and day of the published chart, and per bin and week.
  - name: verified_ewma_charts
    description: One row per turbine, signal, noise model, smoothing and simulated loss.
  - name: fitted_wear
    description: One row per turbine and span, with its rate of decline or its change since then.
  - name: fitted_farm_trends
    description: One row per reference that the farm as a whole is measured against.
