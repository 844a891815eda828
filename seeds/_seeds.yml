seeds:
  - name: signals
    description: >
      One row per source and column that Bladewatch reads, with its unit. A value outside
      `minimum` to `maximum` is implausible. For columns in kW both are multiples of rated power.
    config:
      column_types: {minimum: double, maximum: double}
  - name: default_settings
    description: One row per setting that `farm.yml` may override, with its allowed range.
    config:
      column_types: {value: double, minimum: double, maximum: double}
  - name: exclusion_reasons
    description: >
      One row per rule that flags records, in the column `is_<reason>`. Of the flagged rules that
      hold for every method, the one with the lowest `step` is the record's `exclusion_reason`.
      Steps count from 0, without gaps.
  - name: alarm_severities
    description: >
      One row per severity or state: `stopping`, `running`, `curtailing`, or a `notice` that changes
      nothing. Words are in lower case, without accents or punctuation.
    config:
      column_types: {word: varchar}
  - name: event_categories
    description: >
      One row per kind of maintenance: those of Malik and Bak (2024, table 1), with their groups,
      and one for their sensor group. Work that `has_lasting_effect` can change what a turbine
      produces or measures from then on, so it spoils a control. Work that `is_studied` gets a study
      without being asked. `anemometer_shift_pct` is an assumption: the standard deviation of what
      the work does to the measured wind speed. It is least for work on the outer blade or in the
      drivetrain, which leaves the flow at the nacelle as it was.
      `waived_checks` names, with spaces between, those of `study_checks` that
      such work may rightly fail.
  - name: event_keywords
    description: >
      One row per rule that sorts a work order. `subject` and `action` are regular expressions
      that must both match from the start of a word, in one of the phrases that
      `int_maintenance_phrases` makes of it. The matching rule with the lowest `priority` decides.
  - name: stuck_rules
    description: >
      One row per signal that can stick: how many equal values in a row make it stuck. They count
      only between two loads (shares of rated power), at which a sound signal would move.
    config:
      column_types: {min_load: double, max_load: double}
  - name: common_time_zones
    description: One row per pair of winter and summer offsets, with a zone that has them.
  - name: downtime_categories
    description: >
      One row per party that answers for downtime. `words` is a regular expression for whole words
      of an alarm's category. The matching row with the lowest `priority` decides.
