models:
  - name: rain_exposure
    description: >
      One row per turbine and month of its records: the rain that its blade tips met, by the
      impingement model of Bech et al. (2022). It ranks exposure better than it dates damage, and is
      no evidence of a loss.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: month_start
        description: The start of the calendar month, UTC.
      - name: rain_mm
        description: Rain in the covered time, without snow. Null if none is covered.
      - name: impingement_m
        description: The column of water that a tip met in the covered time. Null if none is covered.
      - name: damage
        description: >
          The share of the coating's life that this used. Erosion begins when the sum reaches 1.
          Gaps are not made up for. Null if no time is covered.
      - name: coverage_pct
        description: The share of the whole calendar month in which rain and tip speed are both known.
      - name: rain_source
        description: "`mast`, `era5`, `mast_and_era5`, or `none` if no time is covered."
      - name: tip_speed_source
        description: >
          `rotor_speed`, or `stated` for the setting `default_tip_speed_ms` while the turbine
          produces. Null in a month without records.
      - name: last_blade_work_on
        description: >
          The last day of the latest blade repair or new leading edge protection, up to the month's
          last record. Null if the log has none.
      - name: summed_from
        description: The day after that work, or else the first day of the turbine's records.
      - name: impingement_since_work_m
        description: "`impingement_m` from `summed_from` to the month's last record."
      - name: damage_since_work
        description: "`damage` from `summed_from` to the month's last record."
      - name: coverage_since_work_pct
        description: The covered share of those days. It is low after work that preceded the records.
