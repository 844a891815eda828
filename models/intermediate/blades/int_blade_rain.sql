{# Whole months only, so that a new day makes no new plan. #}

{# A judgement: less of a month says little about its rain. #}
{% set min_coverage_pct = 50 %}

select
    turbine_id,
    month_start,
    damage / (coverage_pct / 100) / day(last_day(month_start)) as daily_damage
from {{ ref('rain_exposure') }}
cross join {{ ref('int_whole_weeks') }}
where coverage_pct >= {{ min_coverage_pct }} and last_day(month_start) < whole_weeks_ended_at
