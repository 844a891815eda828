{# Bilinear look-up in a table of 121 speeds 0.25 m/s apart by 21 turbulences 0.02 apart. #}
{% macro turbulence_correction_kw(table, wind_speed_ms, turbulence_intensity) -%}
    {%- set row = 'least(' ~ wind_speed_ms ~ ' / 0.25, 119.999)' -%}
    {%- set column = 'least(' ~ turbulence_intensity ~ ' / 0.02, 19.999)' -%}
    (
        {%- for down in (0, 1) %}{% for across in (0, 1) %}
        + {{ table }}[(21 * floor({{ row }}) + floor({{ column }}))::integer + {{ 1 + 21 * down + across }}]
        * abs({{ 1 - down }} - {{ row }} % 1) * abs({{ 1 - across }} - {{ column }} % 1)
        {%- endfor %}{% endfor %}
    )
{%- endmacro %}
