sources:
  - name: landing
    schema: landing
    description: >
      The rows of the farm's files, in house names, house units and UTC. The model `landed_files`
      keeps these tables up to date. Each row has its `source_file` and `source_line`; the other
      columns are those of the `signals` seed.
    tables:
      - name: turbines
      - name: scada
        description: Ten-minute records.
      - name: scada_samples
        description: High-frequency samples, with a column for each signal that some file has had.
      - name: alarms
      - name: alarm_codes
      - name: curtailment
      - name: maintenance
      - name: era5
      - name: mast
      - name: power_curves
      - name: toggles
        description: >
          Here and in SCADA, `toggle_state` is 1 for on, 0 for off, and NaN for a word that is
          neither.
      - name: file_tables
        description: One row per table in a file, with its columns and the rows read.
      - name: rows_set_aside
        description: One row per row that was read but not landed.
      - name: notes
        description: One row per file and thing that was assumed in reading it.
