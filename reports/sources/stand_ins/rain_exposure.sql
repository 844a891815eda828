turbine_id varchar, month_start timestamp, damage double
