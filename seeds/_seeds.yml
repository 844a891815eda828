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
      One row per rule that takes a record out of normal operation. A record's flag for the rule
      is `is_<reason>`, and the flagged rule with the lowest `step` is its `exclusion_reason`.
  - name: alarm_severities
    description: One row per severity or state, and whether it takes a turbine out of normal operation.
    config:
      column_types: {word: varchar}
  - name: event_categories
    description: >
      One row per kind of maintenance: those of Malik and Bak (2024, table 1), with their groups,
      and one for their sensor group.
  - name: event_keywords
    description: >
      One row per rule that sorts a work order. `subject` and `action` are regular expressions
      that must both match from the start of a word, in lower-case text without punctuation. The
      matching rule with the lowest `priority` decides.
