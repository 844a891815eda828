models:
  - name: fitted_weekly_residuals
    description: One row per turbine, signal and week, with what its neighbours share taken off.
  - name: fitted_pair_vintages
    description: One row per pair of neighbours and time at which its weeks were learnt anew.
