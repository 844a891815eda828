study_id varchar, turbine_id varchar, week_start date, period varchar, own_curve_pct double,
neighbours_pct double
