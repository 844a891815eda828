select
    page_key(turbine_id) as turbine_key,
    normalised_wind_speed_ms as wind_speed_ms,
    power_kw,
    pitch_deg,
    coalesce(rotor_speed_rpm, generator_speed_rpm) as speed_rpm,
    if(exclusion_reason is null, 'Kept', 'Excluded') as fate,
    words(exclusion_reason) as reason
from record_samples
