select
    *,
    study_link(study_id) as link,
    interval_text(forecast_lower_pct, forecast_upper_pct) as forecast_text,
    interval_text(lower_pct, upper_pct) as measured_text
from repair_outcomes
