study_id varchar, turbine_id varchar, outcome varchar, state varchar, record_count bigint
