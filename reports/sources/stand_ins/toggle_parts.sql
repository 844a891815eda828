study_id varchar, scope varchar, turbine_id varchar, split varchar, centre double,
uplift_pct double, lower_pct double, upper_pct double, energy_share_pct double
