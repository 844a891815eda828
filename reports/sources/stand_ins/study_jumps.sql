study_id varchar, turbine_id varchar, jumped_turbine_id varchar, on_day date, state varchar,
size_pct double
