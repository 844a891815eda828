study_id varchar, scope varchar, turbine_id varchar, is_finished boolean, switch_count bigint,
uplift_pct double, lower_pct double, upper_pct double, any_time_lower_pct double,
any_time_upper_pct double, long_term_uplift_pct double, long_term_lower_pct double,
long_term_upper_pct double, margin_reached_on date
