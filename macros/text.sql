{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}


{# Lower-case words without accents or punctuation, with a space before and after each. #}
{% macro plain_words(text) -%}
    (' ' || trim(regexp_replace(lower(strip_accents({{ text }})), '[^\pL\pN]+', ' ', 'g')) || ' ')
{%- endmacro %}


{# A count with its noun: "1 row", "1,200 rows". #}
{% macro counted(count, noun) -%}
    format('{:,} {{ noun }}{}', ({{ count }})::bigint, if({{ count }} = 1, '', 's'))
{%- endmacro %}
