with periods as (
    select
        study_id,
        turbine_id,
        min(first_day || ' to ' || last_day) filter (where period = 'before') as days_before,
        min(first_day || ' to ' || last_day) filter (where period = 'after') as days_after,
        min(first_day || ' to ' || last_day) filter (where period = 'toggle') as days_toggled
    from study_periods
    group by all
)

select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    study_link(study_id) as study_link,
    turbine_link(turbine_id) as turbine_link,
    study_id,
    turbine_id,
    days_before,
    days_after,
    days_toggled,
    words(verdict) as verdict,
    uplift_pct,
    lower_pct,
    upper_pct,
    interval_text(lower_pct, upper_pct) as interval_text,
    annual_gain_mwh,
    explanation
from turbine_verdicts
left join periods using (study_id, turbine_id)
