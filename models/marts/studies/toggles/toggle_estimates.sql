select
    study_id,
    scope,
    turbine_id,
    first_day,
    last_day,
    planned_last_day,
    is_finished,
    switch_count,
    uplift_pct,
    error_pct as standard_error_pct,
    uplift_pct - margin_pct as lower_pct,
    uplift_pct + margin_pct as upper_pct,
    uplift_pct - any_time_margin_pct as any_time_lower_pct,
    uplift_pct + any_time_margin_pct as any_time_upper_pct,
    long_term_uplift_pct,
    long_term_uplift_pct - margin_pct * long_term_error_pct / nullif(error_pct, 0)
        as long_term_lower_pct,
    2 * long_term_uplift_pct - long_term_lower_pct as long_term_upper_pct,
    wanted_margin_pct,
    margin_reached_on
from {{ ref('int_toggle_results') }}
order by study_id, scope, turbine_id
