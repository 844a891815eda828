select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    bin_ms,
    uplift_pct,
    lower_pct,
    upper_pct
from turbine_uplift_curves
-- Near cut-in, a few kW are tens of per cent.
qualify before_kw > 0.02 * max(before_kw) over (partition by study_id, turbine_id)
