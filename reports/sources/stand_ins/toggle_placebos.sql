study_id varchar, turbine_id varchar, placebo_turbine_id varchar, first_day date,
shift_minutes bigint, uplift_pct double, lower_pct double, upper_pct double
