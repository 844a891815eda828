-- Puts another simulated farm of the same layout into a built warehouse, for lifetimes.py.
-- A record is normal if the turbine produced throughout and had its full set point.

create or replace table preparation.int_era5_hours as
select
    valid_time::timestamp as valid_time,
    tp as precipitation_m,
    t2m,
    sp
from new_era5;

delete from preparation.int_era5_intervals;
delete from analyses.int_lifted_wakes;
delete from preparation.int_limit_exposure;
delete from preparation.int_records_flagged;
delete from marts.maintenance_events;

insert into preparation.int_records_flagged by name
select
    new_scada.* exclude (timestamp),
    timestamp as interval_start,
    false as is_before_commissioning,
    2000 as rated_power_kw,
    -1 as fine_pitch_deg,
    t2m - 273.67 as air_temperature_c,
    0.99 * sp / 287.05 / t2m as air_density_kgm3,
    1.2 / air_density_kgm3 as density_factor,
    wind_speed_ms * cbrt(air_density_kgm3 / 1.225) as normalised_wind_speed_ms
from new_scada
inner join preparation.int_era5_hours on date_trunc('hour', timestamp) = valid_time
where power_min_kw > 1 and power_setpoint_kw >= 1900;

insert into marts.maintenance_events by name
select
    turbine_id,
    started_at,
    ended_at,
    category,
    date_source
from new_maintenance;
