study_id varchar, turbine_id varchar, view_name varchar, uplift_pct double, lower_pct double,
upper_pct double, weight_pct double, set_aside_reason varchar
