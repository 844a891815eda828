turbine_id varchar, week_start timestamp, level_pct double, lower_pct double, upper_pct double,
loss_probability double, known_level_pct double, known_lower_pct double, known_upper_pct double,
known_loss_probability double, is_worth_a_look boolean, own_curve_pct double, neighbours_pct double,
neighbour_count bigint
