{#
    Bilinear look-up in a table of 121 speeds 0.25 m/s apart by 21 turbulences 0.02 apart. `rows`
    holds the table's two rows on either side of the wind speed, the first of which is the step.
#}
{% macro turbulence_correction_kw(rows, wind_speed_ms, turbulence_intensity) -%}
    {%- set row = turbulence_step(wind_speed_ms) -%}
    {%- set column = 'least(' ~ turbulence_intensity ~ ' / 0.02, 19.999)' -%}
    (
        {%- for down in (0, 1) %}{% for across in (0, 1) %}
        + {{ rows }}[floor({{ column }})::integer + {{ 1 + 21 * down + across }}]
        * abs({{ 1 - down }} - {{ row }} % 1) * abs({{ 1 - across }} - {{ column }} % 1)
        {%- endfor %}{% endfor %}
    )
{%- endmacro %}


{% macro turbulence_step(wind_speed_ms) -%}
    least({{ wind_speed_ms }} / 0.25, 119.999)
{%- endmacro %}
