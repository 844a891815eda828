-- depends_on: {{ ref('preparation_checks') }}
{# Grades from 0 to 5, as people write them. Of several, as for three blades, the worst counts. #}

with inspections as (
    select
        turbine_id,
        started_at as inspected_at,
        -- "Blade 2: 3" holds one grade, and so does "3/5" or "3 of 5".
        regexp_replace(
            regexp_replace(lower(erosion_grade), '(blade|b) ?[123]\b\s*[:=]', ' ', 'g'),
            '^(\D*\d)\s*(/|of)\s*5\s*$', '\1'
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
