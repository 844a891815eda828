-- depends_on: {{ ref('preparation_checks') }}

select
    states.* exclude (source),
    era5.wind_speed_ms as era5_ms,
    era5.wind_direction_deg as era5_deg,
    {{ climate_sector_deg('era5.wind_direction_deg') }} as era5_sector_deg
from {{ ref('int_toggle_states') }} as states
left join {{ ref('int_era5_intervals') }} as era5 using (interval_start)
