{# The published chart at each inspection, as in tables 8.2, 8.4 and 8.6 of Gertsen (2021). #}

{# A judgement: a decline must hold through each quarter of the year before, not just one season. #}
{% set quarter_days = 91 %}
{% set quarter_count = 4 %}
{# A judgement: an older state of the chart is not that at the inspection. #}
{% set max_state_age_days = 30 %}

with grades as (
    select distinct
        erosion_grade,
        grade
    from {{ ref('int_logged_grades') }}
),

inspections as (
    select
        turbine_id,
        min(started_at) as inspected_at,
        arg_max(erosion_grade, (coalesce(grade, -1), erosion_grade)) as erosion_grade
    from {{ ref('maintenance_events') }}
    left join grades using (erosion_grade)
    where (category = 'blade_inspection' or erosion_grade is not null) and date_source <> 'billing'
    group by turbine_id, started_at::date
),

charts as (
    select * from {{ ref('ewma_charts') }}
),

quarters as (
    select
        turbine_id,
        inspected_at,
        signal,
        date_diff('day', day_start, inspected_at) // {{ quarter_days }} as quarters_before,
        avg(ewma) as mean_ewma,
        arg_max(state, day_start) filter (
            where day_start > inspected_at - interval {{ max_state_age_days }} days
        ) as last_state
    from inspections
    inner join charts using (turbine_id)
    where
        date_diff('day', day_start, inspected_at)
        between 0 and {{ quarter_count * quarter_days - 1 }}
    group by all
),

states as (
    select
        turbine_id,
        inspected_at,
        signal,
        max(last_state) as state,
        list(mean_ewma order by quarters_before) as means
    from quarters
    group by all
),

signals as (
    select distinct
        turbine_id,
        signal
    from charts
)

select
    turbine_id,
    inspected_at,
    erosion_grade,
    signal,
    state,
    if(len(means) = {{ quarter_count }}, means = list_sort(means), null) as was_declining
from inspections
inner join signals using (turbine_id)
left join states using (turbine_id, inspected_at, signal)
order by turbine_id, inspected_at, signal
