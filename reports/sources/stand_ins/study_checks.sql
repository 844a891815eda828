study_id varchar, turbine_id varchar, check_name varchar, status varchar, message varchar,
allowed double, unit varchar
