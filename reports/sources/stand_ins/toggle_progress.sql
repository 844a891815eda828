study_id varchar, scope varchar, turbine_id varchar, day date, uplift_pct double,
lower_pct double, upper_pct double, any_time_lower_pct double, any_time_upper_pct double
