-- depends_on: {{ ref('preparation_checks') }}
{# Grades from 0 to 5, as people write them. Of several, as for three blades, the worst counts. #}

with inspections as (
    select
        turbine_id,
        started_at as inspected_at,
        -- The scale, a blade's number and a length are no grades.
        regexp_replace(
            regexp_replace(
                regexp_replace(lower(erosion_grade), '^(\d),(\d)$', '\1.\2'),
                '(\d)\s*(/|(out )?of)\s*5\b',
                '\1',
                'g'
            ),
            '\b(blade ?|b)[123]\b|[\d.]+\s*([cm]?m\b|%)',
            ' ',
            'g'
        ) as written
    from {{ ref('maintenance_events') }}
    where erosion_grade is not null and date_source <> 'billing'
),

graded as (
    select
        turbine_id,
        inspected_at,
        greatest(
            list_max(regexp_extract_all(written, '\d+(?:\.\d+)?')::double[]),
            list_max(list_transform(
                regexp_extract_all(written, '\b(?:i{1,3}|iv|v)\b'),
                lambda numeral: list_position(['i', 'ii', 'iii', 'iv', 'v'], numeral)
            ))
        ) as grade
    from inspections
)

select
    turbine_id,
    inspected_at,
    max(grade) as grade
from graded
where graded.grade <= 5
group by all
