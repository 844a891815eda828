{# A setting's value, as a constant: the default, unless farm.yml overrides it. #}
{% macro setting(name) -%}
    {%- set query -%}
        select value::varchar from {{ ref('farm_settings') }} where name = '{{ name }}'
    {%- endset -%}
    ({{ run_query(query).rows[0][0] if execute else 0 }}::double)
{%- endmacro %}
