priority bigint, turbine_id varchar, action varchar, annual_loss_mwh double,
annual_loss_lower_mwh double, annual_loss_upper_mwh double, next_annual_loss_mwh double,
loss_pct double, lower_pct double, upper_pct double, loss_probability double, currency varchar,
annual_loss_value double, repair_cost double, repair_value double,
repair_value_lower double, repair_value_upper double, waiting_cost double,
pay_probability double, best_year bigint, inspection_value double, relative_exposure double,
last_grade varchar, last_inspected_at timestamp, last_repaired_on date, planned_at timestamp,
explanation varchar
