{#
    Threads add in any order, which moves a sum's last bits. Whatever is made from such a sum would
    count as changed in every build, so those that fits read are rounded, or added exactly.
    Means of decimal readings often lie just between two roundings; the odd nudge settles those.
#}
{% macro repeatable(value) -%}
    round({{ value }} + pi() * 1e-11, 6)
{%- endmacro %}


{% macro exact_avg(value) -%}
    avg(({{ value }})::decimal(18, 9))
{%- endmacro %}
