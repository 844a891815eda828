models:
  - name: landed_files
    description: Brings the `landing` source up to date. One row per file, with what became of it.
  - name: farm_details
    description: One row, with the farm's name, time zone, price and costs.
  - name: farm_settings
    description: One row per setting, with farm.yml's overrides applied.
  - name: farm_words
    description: One row per word that farm.yml gives for a maintenance category or a kind of alarm.
  - name: farm_studies
    description: One row per study and test turbine in farm.yml.
  - name: farm_spans
    description: One row per turbine and entry of `exclude` or `clock_shifts`.
  - name: fitted_outliers
    description: One row per record with a high local outlier factor.
  - name: fitted_direction_offsets
    description: One row per turbine, direction signal and span with one offset.
  - name: fitted_turbulence_tables
    description: One row per turbine and month, with its table of corrections or why it has none.
  - name: fitted_clock_lags
    description: One row per fortnight, for the farm and for each turbine.
  - name: landing_checks
    description: One row per expectation of the landing suite.
  - name: staging_checks
    description: One row per expectation of the staging suite.
  - name: preparation_checks
    description: One row per expectation of the preparation suite.
  - name: marts_checks
    description: One row per expectation of the marts suite.
  - name: iec_binning_estimates
    description: One row per case.
  - name: gaussian_process_comparisons
    description: One row per comparison, with its grid.
  - name: energy_decomposition_comparisons
    description: One row per comparison, with its modelled energies.
  - name: published_tables
    description: Replaces results.duckdb with the marts. One row that says whether it did.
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
  - name: combined_estimates
    description: >
      One row per study and test turbine with its methods combined, and one per study with its
      turbines pooled.
  - name: planned_trials
    description: One row per effect, length of trial and power.
  - name: fitted_weekly_residuals
    description: One row per turbine, signal and week, with what its neighbours share taken off.
  - name: fitted_charts
    description: One row per turbine and watched week of the recommended chart, with any alarm.
  - name: fitted_changes
    description: One row per change found, with its evidence and cause.
  - name: farm_verified_turbines
    description: One row per turbine under `verify_charts`.
  - name: fitted_ewma_charts
    description: One row per turbine, signal and day of the published chart, and per bin and week.
  - name: verified_ewma_charts
    description: One row per turbine, signal, noise model, smoothing and simulated loss.
  - name: fitted_wear
    description: One row per turbine and span, with its rate of decline or its change since then.
  - name: fitted_farm_trends
    description: One row per reference that the farm as a whole is measured against.
  - name: fitted_tpi
    description: One row per turbine, scaling and week, with the turbine performance integral.
  - name: fitted_lifetimes
    description: One row per turbine, index and week, with its trend, season and remainder.
  - name: fitted_event_impacts
    description: One row per maintenance category, index and measure, with its events and tests.
  - name: fitted_controller_updates
    description: One row per shift in a turbine's curves that may be a controller update.
