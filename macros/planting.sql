{# The power on which a planted effect acts. Like a real one, it fades out towards rated power. #}
{% macro part_load_power_kw(power_kw, rated_kw) -%}
    ({{ power_kw }} * least(greatest((0.97 - {{ power_kw }} / {{ rated_kw }}) / 0.15, 0), 1))
{%- endmacro %}


{# A record's power, with an effect of this size planted in it. #}
{% macro planted_kw(planted_pct) -%}
    (power_kw + {{ planted_pct }} / 100 * part_load_power_kw)
{%- endmacro %}
