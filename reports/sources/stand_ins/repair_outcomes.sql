study_id varchar, turbine_id varchar, repaired_on date, forecast_at timestamp, forecast_pct double,
forecast_lower_pct double, forecast_upper_pct double, verdict varchar, uplift_pct double,
lower_pct double, upper_pct double
