name: bladewatch
version: "0.1.0"
profile: bladewatch

model-paths: [models, python_models]
macro-paths: [macros]
seed-paths: [seeds]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false
  skip_nodes_if_on_run_start_fails: true
  # A partial build leaves out the tests that also need a model which it does not reach.
  indirect_selection: buildable

on-run-start: "{{ begin_build() }}"
on-run-end: "{{ finish_build(results) }}"

seeds:
  bladewatch:
    +schema: reference
    # A seed's columns may differ between releases.
    +full_refresh: true
    # Python reads these from their files, since `bladewatch init` runs without a warehouse.
    units: {+enabled: false}
    vendor_columns: {+enabled: false}

models:
  bladewatch:
    # For a model in a folder of the user's own.
    +materialized: table
    landing:
      +materialized: cached
      +schema: landing
      # The Python models here read the farm's folder, which no digest covers.
      +meta: {reads_files: true}
      landed_files: {+meta: {is_gate: true}}
    staging: {+materialized: cached, +schema: staging}
    preparation: {+schema: preparation}
    weekly: {+schema: analyses}
    studies: {+schema: analyses}
    watch: {+schema: analyses}
    lifetime: {+schema: analyses}
    blades: {+schema: analyses}
    intermediate:
      +materialized: cached
      +schema: analyses
      preparation:
        +schema: preparation
        neighbours: {+schema: analyses}
    marts:
      +materialized: cached
      +schema: marts
    checks:
      +schema: checks
      +meta: {is_gate: true}
    publishing:
      +schema: checks
      +meta: {is_gate: true, reads_files: true}
