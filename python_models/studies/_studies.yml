models:
  - name: iec_binning_estimates
    description: One row per case.
  - name: gaussian_process_comparisons
    description: One row per comparison, with its grid.
  - name: energy_decomposition_comparisons
    description: One row per comparison, with its modelled energies.
  - name: valid_pair_directions
    description: One row per pair and bin of direction in a valid sector.
  - name: power_vs_power_estimates
    description: One row per pair, per case and per study.
  - name: kernel_plus_estimates
    description: One row per pair, per case and per study.
  - name: logistic_pair_estimates
    description: One row per pair, per case and per study.
  - name: tabulated_trial_power
    description: One row per spread, effect and number of pairs.
  - name: logged_studies
    description: One row per study that arises from the maintenance log, and test turbine.
  - name: screened_controls
    description: One row per control that is dropped because it changed.
  - name: trial_designs
    description: One row per no-change or planted trial.
  - name: neighbour_model_estimates
    description: One row per case.
  - name: checked_cases
    description: One row per study and test turbine, with what each check found.
  - name: combined_estimates
    description: >
      One row per study and test turbine with its methods combined, and one per study with its
      turbines pooled.
  - name: planned_trials
    description: One row per effect, length of trial and power.
  - name: weekly_readings
    description: One row per case with controls, with what the weekly model reads.
  - name: fitted_toggles
    description: One row per toggle study and turbine, pool or group, with its parts as lists.
