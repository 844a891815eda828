select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    format('{} from {}', placebo_turbine_id, first_day)
    || if(shift_minutes > 0, format(', {} min later', shift_minutes), '') as placebo,
    uplift_pct,
    lower_pct,
    upper_pct
from toggle_placebos
