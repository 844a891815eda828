{# A judgement: enough to show what the scale is, and few and short enough for one line. #}
{% set shown_texts = 6 %}
{% set shown_characters = 60 %}

with unread as (
    select
        *,
        (started_at, source_file, source_line) as place
    from {{ ref('int_logged_grades') }}
    where grade is null
),

texts as (
    select
        {{ yaml_quoted('left(erosion_grade, ' ~ shown_characters ~ ')') }} as quoted,
        min(place) as place
    from unread
    group by quoted
)

select
    'unreadable_grade' as kind,
    min(started_at) as started_at,
    format(
        'erosion_grade is not on the scale [{}] in {}, first in {}, line {}: {}. Those '
        || 'inspections have no grade. List your scale, best first, as blades.grades in farm.yml.',
        (select string_agg(label, ', ' order by grade) from {{ ref('farm_grades') }}),
        {{ counted('count(*)', 'row') }},
        arg_min(source_file, place),
        arg_min(source_line, place),
        (select array_to_string(list(quoted order by place)[:{{ shown_texts }}], ', ') from texts)
    ) as message
from unread
having count(*) > 0
