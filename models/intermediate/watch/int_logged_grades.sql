-- depends_on: {{ ref('preparation_checks') }}
{#
    Each entry's grade as its place on the farm's scale, or null if any of it cannot be read. Of
    several, as for three blades, the worst counts.
#}
{% set no_grade = "('', '-', '--', '?', 'na', 'n/a', 'n.a.', 'nan', 'null', '#n/a')" %}

with scale as (
    select
        grade,
        {{ without_spaces('label') }} as label_key,
        if(regexp_full_match(label_key, '\d+(\.\d+)?'), try_cast(label_key as double), null)
            as label_number
    from {{ ref('farm_grades') }}
),

kind_of_scale as (
    select
        count(label_number) = count(*) as is_numbered,
        bool_and(label_number is not distinct from grade) as is_from_zero,
        max(label_number) as top,
        list(label_key order by grade) as label_keys,
        list(label_number order by grade) as label_numbers
    from scale
),

entries as (
    select
        turbine_id,
        started_at,
        erosion_grade,
        source_file,
        source_line,
        {{ without_spaces('erosion_grade') }} as whole_key,
        lower(erosion_grade) as written,
        kind_of_scale.*
    from {{ ref('maintenance_events') }}
    cross join kind_of_scale
    where
        date_source <> 'billing'
        and (whole_key not in {{ no_grade }} or list_contains(label_keys, whole_key))
),

-- The top of the scale, a blade's number and a length are no grades.
numbered as (
    select
        *,
        regexp_replace(written, '^(\d),(\d)$', '\1.\2') as with_point,
        if(
            regexp_matches(with_point, '\d\s*/\s*\d+\s*/\s*\d'),
            with_point,
            regexp_replace(with_point, format('(\d)\s*(/|(out )?of)\s*{:g}\b', top), '\1', 'g')
        ) as without_top,
        regexp_replace(without_top, '\b(blade ?|b)[123]\b|[\d.]+\s*([cm]?m\b|%)', ' ', 'g') as bare,
        list_concat(
            regexp_extract_all(bare, '\d+(?:\.\d+)?')::double[],
            list_transform(
                regexp_extract_all(bare, '\b(?:i{1,3}|iv|v)\b'),
                lambda numeral: list_position(['i', 'ii', 'iii', 'iv', 'v'], numeral)
            )
        ) as numbers,
        list_transform(numbers, lambda n: case
            when not is_from_zero then list_position(label_numbers, n) - 1
            when n <= top then n
        end) as places
    from entries
    where is_numbered
),

-- A part must be a grade and nothing else, so that "not heavy" is never taken for "heavy".
worded as (
    select
        *,
        regexp_replace(
            written, '\bblade\s*[abc123]\b\s*[:=-]?|\b(b?[123]|[abc])\s*[:=]', ',', 'g'
        ) as without_blades,
        regexp_replace(without_blades, '\n|\bn/a\b', ',', 'g') as listed,
        list_filter(
            if(
                list_contains(label_keys, whole_key),
                [whole_key],
                regexp_split_to_array({{ without_spaces('listed') }}, '[,;/|]')
            ),
            lambda part: part not in {{ no_grade }} or list_contains(label_keys, part)
        ) as parts,
        list_transform(parts, lambda part: coalesce(
            list_position(label_keys, part),
            list_position(label_keys, regexp_replace(part, '^(category|cat\.?|grade|class):?', ''))
        ) - 1) as places
    from entries
    where not is_numbered
),

placed as (
    select * from numbered
    union all by name
    select * from worded
)

select
    turbine_id,
    started_at,
    erosion_grade,
    if(list_count(places) = len(places), list_max(places), null)::double as grade,
    source_file,
    source_line
from placed
