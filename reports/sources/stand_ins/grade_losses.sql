grade double, label varchar, inspection_count bigint, energy_loss_pct double, lower_pct double,
upper_pct double
