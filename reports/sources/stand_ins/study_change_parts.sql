study_id varchar, turbine_id varchar, reference varchar, split varchar, part varchar, centre double,
change_pct double, lower_pct double, upper_pct double, energy_share_pct double
