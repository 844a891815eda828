select
    coalesce(page_key(turbine_id), 'all') as turbine_key,
    words(source) as source,
    list_position(['neighbours', 'anemometer', 'era5'], source) as place,
    round(avg(bias_pct), 1) as bias_pct,
    round(avg(high_wind_bias_pct), 1) as high_wind_bias_pct,
    avg(week_error_pct) as week_error_pct
from potential_errors
group by rollup (turbine_id), potential_errors.source
