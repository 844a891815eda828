models:
  - name: int_part_load_energy
    description: One row per turbine, with its yearly energy below rated power.
  - name: int_direction_jumps
    description: One row per turbine and jump in its compass, or in the angle that its vane reads.
  - name: int_high_load_records
    description: One row per record in a sample of those at the knee of the curve or above it.
  - name: int_chart_sectors
    description: One row per turbine, with whether its published chart keeps to free sectors.
  - name: int_chart_values
    description: One row per record and signal of the published chart.
  - name: int_chart_bins
    description: One row per turbine, signal and bin of the published chart's reference.
  - name: int_chart_residuals
    description: One row per record and signal, with its normalised residual.
