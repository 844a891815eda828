select
    page_key(study_id) as study_key,
    page_key(turbine_id) || page_key(control_id) as pair_key,
    turbine_id || ' against ' || control_id as pair,
    direction_deg,
    lower_ratio,
    median_ratio,
    upper_ratio,
    if(is_valid, 'Valid', 'Left out') as sector
from pair_direction_ratios
