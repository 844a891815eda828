{#
    Threads add in any order, which moves a sum's last bits. Whatever is made from such a sum would
    count as changed in every build, so those that fits read are added exactly, or rounded.
#}

{# For readings, which are finite and under 1e9. #}
{% macro exact_sum(value) -%}
    sum(({{ value }})::decimal(18, 9))::double
{%- endmacro %}


{% macro exact_avg(value) -%}
    avg(({{ value }})::decimal(18, 9))
{%- endmacro %}


{# Means of decimal readings often lie just between two roundings; the odd nudge settles those. #}
{% macro repeatable(value) -%}
    round({{ value }} + pi() * 1e-11, 6)
{%- endmacro %}


{# Every column of a table, with the named ones rounded. #}
{% macro all_with_repeatable(columns) -%}
    * replace (
        {%- for name in columns %}
        {{ repeatable(name) }} as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    )
{%- endmacro %}
