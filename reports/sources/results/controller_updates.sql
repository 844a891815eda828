select
    turbine_id,
    turbine_link(turbine_id) as link,
    week_start,
    yes_or_no(is_certain) as certain,
    yes_or_no(is_logged) as logged,
    middle_speed_shift_pct,
    middle_pitch_shift_deg
from controller_updates
