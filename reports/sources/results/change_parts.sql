-- A part with under 2 % of the energy has an interval so wide that it would flatten the rest.
select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    reference as reference_key,
    words(reference) as reference,
    split,
    centre,
    capitalised(part) as part,
    change_pct,
    lower_pct,
    upper_pct
from study_change_parts
where energy_share_pct >= 2
