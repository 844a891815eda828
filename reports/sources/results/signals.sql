select
    page_key(turbine_id) as turbine_key,
    signal as signal_key,
    words(signal) as signal,
    replace(replace(unit, 'degC', '°C'), 'deg', 'degrees') as unit,
    week_start,
    residual,
    case signal when 'neighbour_power' then 1 when 'power' then 2 else 3 end as place
from weekly_residuals
where residual is not null
