models:
  - name: farm
    description: One row, about the farm as a whole.
    columns:
      - name: name
        description: The farm's `name` in farm.yml, or else that of its folder.
      - name: timezone
        description: >
          The zone in which time stamps without an offset were read. Published times are all UTC.
      - name: currency
        description: The currency of prices, costs and values, as farm.yml gives it.
      - name: price_per_mwh
        description: The price of energy, for studies that give none of their own.
      - name: discount_rate_pct
        description: The yearly rate at which later money is discounted.
      - name: repair_days
        description: The days for which a blade repair stops a turbine.
      - name: remaining_years
        description: >
          The farm's life from the end of its records: as farm.yml gives it, or until
          `end_of_life`, and 0 once that has passed.
      - name: end_of_life
        description: The farm's last day, if farm.yml gives one.

  - name: turbines
    description: One row per turbine, with defaults filled in.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: rated_power_kw
        description: Rated power, kW.
      - name: latitude
        description: Degrees north.
      - name: longitude
        description: Degrees east.
      - name: rotor_diameter_m
        description: Rotor diameter, m.
      - name: hub_height_m
        description: Height of the hub above the ground, m.
      - name: elevation_m
        description: >
          Height of the ground above the sea, m. If not given, the other turbines' median, or else
          0.
      - name: model
        description: The turbine's type.
      - name: cut_in_ms
        description: Wind speed from which the turbine produces, m/s.
      - name: rated_ms
        description: Wind speed at which it reaches rated power, m/s.
      - name: cut_out_ms
        description: Wind speed at which it shuts down, m/s.
      - name: commissioned_at
        description: When its commissioning ended, UTC, if given. No method uses earlier records.
      - name: east_m
        description: Distance east of the southernmost turbine, m.
      - name: north_m
        description: Distance north of it, m.
      - name: first_record_at
        description: Its first record with a power.
      - name: last_record_at
        description: Its last record with a power.
      - name: record_count
        description: Its rows in `turbine_records`.
      - name: normal_pct
        description: Share of those in normal operation, %.

  - name: settings
    description: One row per setting, as this build used it.
    columns:
      - name: name
        description: The key under `settings` in farm.yml.
      - name: value
        description: The value used.
      - name: default_value
        description: The value when farm.yml gives none.
      - name: unit
        description: The unit of both values.
      - name: description
        description: What the setting does.

  - name: maintenance_events
    description: One row per distinct entry of the maintenance log.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: started_at
        description: When the work started, or was billed if `date_source` says so.
      - name: ended_at
        description: When the work ended. In a log of whole days, the midnight after its last day.
      - name: date_source
        description: "What `started_at` is the date of: `field` work, `billing`, or `unknown`."
      - name: billed_at
        description: When the work was billed, if the log has a column for that.
      - name: category
        description: >
          The kind of work, after Malik and Bak (2024, table 1). `other` if no keyword fits.
      - name: category_group
        description: "`controller`, `mechanical`, `blade`, `sensor`, `fluid` or `other`."
      - name: logged_category
        description: The category as the log has it.
      - name: description
        description: The log's own words.
      - name: erosion_grade
        description: The grade that an inspection gave, as the log has it.
      - name: source_file
        description: "{{ doc('source_file') }}"
      - name: source_line
        description: "{{ doc('source_line') }}"
