with periods as (
    select
        study_id,
        string_agg(turbine_id, ', ' order by turbine_id) as turbines,
        min(first_day) as changed_on
    from study_periods
    where period in ('after', 'toggle')
    group by study_id
)

select
    study_id,
    origin,
    turbine_count,
    turbines,
    changed_on,
    uplift_pct,
    lower_pct,
    upper_pct,
    detectable_pct,
    annual_gain_mwh,
    annual_value,
    payback_years,
    explanation,
    words(verdict) as verdict,
    page_key(study_id) as study_key,
    study_link(study_id) as link,
    interval_text(lower_pct, upper_pct) as interval_text,
    format(
        '{:+.0f} to {:+.0f}', round(annual_gain_lower_mwh) + 0, round(annual_gain_upper_mwh) + 0
    ) as energy_text,
    (select currency from farm) as currency
from study_verdicts
left join periods using (study_id)
