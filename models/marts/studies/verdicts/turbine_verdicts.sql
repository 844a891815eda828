select
    study_id,
    turbine_id,
    {{ verdict_columns() }},
    anemometer_shift_pct,
    covered_uplift_pct,
    weekly_weight_pct,
    explanation
from {{ ref('int_verdicts') }}
where turbine_id is not null
order by study_id, turbine_id
