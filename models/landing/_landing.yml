models:
  - name: landed_row_counts
    description: >
      One row per table in a file: its rows as read, and as counted in the landing tables.
  - name: landed_source_counts
    description: One row per source that has files, and always one for SCADA.
