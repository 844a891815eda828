turbine_id varchar, months_ahead bigint, forecast_for timestamp, loss_pct double, lower_pct double,
upper_pct double, annual_loss_mwh double, annual_loss_lower_mwh double, annual_loss_upper_mwh double
