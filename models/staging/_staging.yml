models:
  - name: stg_turbines
    description: One row per turbine, with defaults filled in.
  - name: stg_scada
    description: One row per landed 10-minute record, and one per turbine and interval of samples.
  - name: stg_scada_scales
    description: One row per file and turbine, with the size of its power, to tell W and MW from kW.
  - name: stg_sample_counts
    description: One row per turbine, interval, file and sampled signal, with unweighted statistics.
  - name: stg_sample_runs
    description: >
      One row per turbine, interval and signal that one file gives in every row, summed over time up
      to its last sample.
  - name: stg_sample_holds
    description: >
      One row per turbine, interval and unevenly sampled signal, with time-weighted statistics.
  - name: stg_sample_intervals
    description: One row per turbine and interval of samples, in the columns of a 10-minute record.
  - name: stg_sample_steps
    description: One row per sampled turbine and instant, by the turbine's own clock.
  - name: stg_alarms
    description: One row per landed alarm or change of state.
  - name: stg_alarm_codes
    description: One row per alarm code that a table of codes explains.
  - name: stg_curtailment
    description: One row per landed curtailment. A null turbine is the whole farm.
  - name: stg_maintenance
    description: One row per landed maintenance entry.
  - name: stg_era5
    description: One row per landed ERA5 row at its file's grid point nearest the farm.
  - name: stg_mast
    description: One row per landed mast row, with its interval.
  - name: stg_power_curves
    description: One row per point of a reference power curve.
  - name: stg_toggles
    description: >
      One row per row of a log of toggles, and per SCADA record or sample that gives a toggle's
      state. `on_share` is null where the state is not known.
