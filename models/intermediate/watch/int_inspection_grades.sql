{# A turbine's entries of one day are one inspection. An unread one may have been its worst. #}

select
    turbine_id,
    min(started_at) as inspected_at,
    max(grade) as grade
from {{ ref('int_logged_grades') }}
group by turbine_id, started_at::date
having count(grade) = count(*)
