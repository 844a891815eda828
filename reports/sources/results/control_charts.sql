select
    page_key(turbine_id) as turbine_key,
    week_start,
    change_pct,
    lower_limit_pct,
    upper_limit_pct,
    words(alarm_signal) as alarm
from control_charts
where change_pct is not null
