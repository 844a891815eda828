{# Threads add in any order, which moves a sum's last bits. What is made from it could not be kept. #}
{% macro repeatable(value) -%}
    round({{ value }}, 6)
{%- endmacro %}
