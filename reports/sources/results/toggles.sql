select
    page_key(study_id) as study_key,
    if(scope = 'turbine', page_key(turbine_id), scope) as result_key,
    case scope
        when 'turbine' then turbine_id when 'pooled' then 'All, pooled' else 'All, as a group'
    end as result,
    case scope when 'pooled' then 1 when 'group' then 2 else 3 end as place,
    switch_count,
    uplift_pct,
    interval_text(lower_pct, upper_pct) as interval_text,
    if(is_finished, null, interval_text(any_time_lower_pct, any_time_upper_pct)) as any_time_text,
    long_term_uplift_pct,
    interval_text(long_term_lower_pct, long_term_upper_pct) as long_term_text,
    if(is_finished, null, margin_reached_on) as margin_reached_on
from toggle_estimates
-- One turbine is its own pool.
qualify scope = 'turbine' or count(turbine_id) over (partition by study_id) > 1
