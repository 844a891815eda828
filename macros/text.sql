{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}


{# Lower-case words without accents or punctuation, with a space before and after each. #}
{% macro plain_words(text) -%}
    (' ' || trim(regexp_replace(lower(strip_accents({{ text }})), '[^\pL\pN]+', ' ', 'g')) || ' ')
{%- endmacro %}


{# A count with its noun: "1 row", "1,200 rows". #}
{% macro counted(count, noun, ending='s') -%}
    format('{:,} {{ noun }}{}', ({{ count }})::bigint, if({{ count }} = 1, '', '{{ ending }}'))
{%- endmacro %}


{# Whether a cell holds a letter or a digit, without which nothing in farm.yml can name it. #}
{% macro has_words(text) -%}
    coalesce(regexp_matches({{ text }}, '[\pL\pN]'), false)
{%- endmacro %}


{# Text as it is written in farm.yml: a JSON string is a YAML string too. #}
{% macro yaml_quoted(text) -%}
    to_json({{ text }})::varchar
{%- endmacro %}


{# Like `plain_words`, but `*` stays, and so do the signs that part "wind < 3" from "wind > 25". #}
{% macro pattern_words(text) -%}
    (' ' || trim(regexp_replace(
        regexp_replace(lower(strip_accents({{ text }})), '[<>]', ' \0 ', 'g'),
        '[^\pL\pN<>*]+', ' ', 'g'
    )) || ' ')
{%- endmacro %}


{# Text in lower case and without any space, as a grade is matched. #}
{% macro without_spaces(text) -%}
    regexp_replace(lower(nfc_normalize({{ text }})), '[\s\pZ]+', '', 'g')
{%- endmacro %}
