select
    turbine_id,
    performance_index as index_key,
    words(performance_index) as performance_index,
    if(season = 'summer', 'Worst week of summer', 'Best week of winter') as extreme,
    season_year,
    week_start,
    seasonal_pct,
    case performance_index when 'tpi' then 1 when 'unscaled_tpi' then 2 else 3 end as place
from seasonal_extremes
