models:
  - name: data_findings
    description: One row per thing that the user should know about their data.
    columns:
      - name: turbine_id
        description: The turbine concerned. Null for the farm as a whole.
      - name: kind
        description: >
          What sort of finding it is, such as `missing_signal` or `conflicting_duplicate`.
      - name: started_at
        description: When it first shows, UTC. Null if it has no place in time.
      - name: message
        description: What was found and, where there is one, the remedy.

  - name: quality_checks
    description: One row per expectation that this build ran.
    columns:
      - name: layer
        description: "`landing`, `staging`, `preparation` or `marts`."
      - name: table_name
        description: The warehouse table that was checked.
      - name: column_name
        description: The columns that were checked. Empty for a check of the whole table.
      - name: expectation
        description: The Great Expectations type.
      - name: status
        description: >
          `passed` or `warned`. A check that `failed` or `crashed` stops the build, and is in
          last_build.json instead.
      - name: unexpected_count
        description: Rows that did not meet the expectation, in the batches that did not pass.
      - name: message
        description: What a warning means, with example rows.
      - name: rule
        description: What the rows should meet, in words.

  - name: attention_items
    description: >
      One row per thing that an owner should act on. A study and the chart may report the same loss,
      so do not add the rows up.
    columns:
      - name: priority
        description: 1 for the most energy a year. Items without a figure come last.
      - name: turbine_id
        description: The turbine. Null for the farm as a whole.
      - name: study_id
        description: The study, for a `study_loss`, which goes once the log has later lasting work.
      - name: kind
        description: >
          `loss` from `performance_changes`, `worth_a_look` from `turbine_health`,
          `wear` from `repair_priorities`, `study_loss`,
          `anemometer`, `meter`, `rating`, `uneven_pitch`, `unlogged_update` or `unlogged_limit`
          within the last year, `not_watched` or `farm_wear`.
      - name: since
        description: When it began.
      - name: is_established
        description: False if chance, the anemometer or the surroundings may still explain it.
      - name: annual_loss_mwh
        description: >
          Energy lost in a long-term year. Null if none is known to be. For a limit, what it has
          cost, or its mean year if it lasted longer.
      - name: annual_loss_lower_mwh
        description: Lower end of the 90 % interval of the energy that may be lost.
      - name: annual_loss_upper_mwh
        description: Upper end of that interval.
      - name: explanation
        description: The finding in a few sentences.
      - name: next_step
        description: What to do about it.
