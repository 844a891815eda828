models:
  - name: study_checks
    description: >
      One row per study, test turbine and check of whether something else than the work could
      explain the change. One that failed makes the test turbine inconclusive.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: check_name
        description: >
          `direction`, `day_and_night`, `full_load`, `nacelle` or `trend`. A toggle study has
          `day_cycle`, `weather`, `stops`, `limits`, `placebos`, `controls` and `sources`.
      - name: status
        description: >
          `passed`, `failed`, `skipped` for want of data, or `not_applicable` to this kind of work.
          A toggle study's checks do not fail: they give a `warning`, and its verdict repeats it.
      - name: message
        description: What was found, or what is missing.
      - name: suspect
        description: >
          Of a check that failed: `surroundings`, `controller`, `meter`, `yaw` or `earlier_change`.
      - name: measured
        description: The figure that was tested, in `unit`.
      - name: allowed
        description: How far from zero it may lie, given this turbine's scatter, in `unit`.
      - name: unit
        description: "`points` of the turbine's energy, `%`, `degrees`, or standard `errors`."

  - name: study_change_parts
    description: >
      One row per study, test turbine, reference and part of the records: the change by direction,
      by day and night, and by load. A part with data in under four blocks of days has no row.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: reference
        description: >
          `neighbours` for the controls' power, or `own_curve` for the turbine's power curve, net of
          the controls' curves.
      - name: split
        description: "`direction`, `day_and_night` or `load`."
      - name: part
        description: >
          A sector; `day` (6 to 18 h by the sun, or UTC without a longitude) or `night`; or a range
          of the load that the reference expects.
      - name: centre
        description: The part's middle, in degrees, hours or % of rated power.
      - name: change_pct
        description: The change in the part's energy, %.
      - name: lower_pct
        description: Lower end of its 90 % interval, which holds only the scatter between blocks, %.
      - name: upper_pct
        description: Upper end of that interval, %.
      - name: energy_share_pct
        description: The part's share of the energy that was compared in the period after, %.
