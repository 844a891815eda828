select
    page_key(turbine_id) as turbine_key,
    direction_deg,
    replace(words(sector), 'Unknown', 'Layout unknown') as sector,
    frequency_pct
from wind_roses
