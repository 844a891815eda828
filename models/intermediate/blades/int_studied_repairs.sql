{# The blade repairs that have a verdict, with the periods that it compares. #}

with periods as (
    select
        study_id,
        turbine_id,
        {% for period in ['before', 'after'] %}
            min(first_day) filter (where period = '{{ period }}') as {{ period }}_first_day,
            max(last_day) filter (where period = '{{ period }}') as {{ period }}_last_day
            {%- if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('study_periods') }}
    group by all
)

select
    periods.*,
    min(work.first_day) as repaired_on
from periods
inner join {{ ref('int_lasting_work') }} as work
    on
        periods.turbine_id = work.turbine_id
        and periods.after_first_day >= work.first_day and periods.before_last_day <= work.last_day
where work.restores_blades
group by all
