{# Latiffianti et al. (2022, section 4.2) advise six months. A few days may be missing. #}
{% set min_days = 170 %}
{% set min_days_in_words = 'six months' %}

with periods as (
    select * from {{ ref('int_study_records') }}
    where member_id = turbine_id and study_id is not null
),

lengths as (
    select
        study_id,
        turbine_id,
        count(distinct interval_start::date) as day_count
    from periods
    group by study_id, turbine_id, period
),

short as (
    select
        turbine_id,
        'short_study' as kind,
        format(
            'A period of the study {} has data on only {}. With under {{ min_days_in_words }}, '
            || 'too little of the weather is alike for a steady result.',
            study_id,
            {{ counted('min(day_count)', 'day') }}
        ) as message
    from lengths
    group by study_id, turbine_id
    having min(day_count) < {{ min_days }}
)

select * from short
union all
select
    turbine_id,
    'toggle_warning' as kind,
    format('In the study {}: {}', study_id, message) as message
from {{ ref('int_toggle_checks') }}
where status = 'warning'
