select
    turbine_id,
    week_start,
    change_pct,
    lower_limit_pct,
    upper_limit_pct,
    detectable_pct,
    reference_started_at,
    alarm['signal'] as alarm_signal
from {{ ref('int_charts') }}
order by turbine_id, week_start
