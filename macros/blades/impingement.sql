{#
    The impingement model of Bech et al. (2022), as used by Hannesdóttir et al. (2024, Results in
    Engineering 22, 102010). Drop size, fall speed and impact speed follow a public implementation
    of it, and were not checked against the papers.
#}

{# The median of Best's distribution of drop sizes. #}
{% macro drop_diameter_mm(rain_mmh) -%}
    (1.3 * pow({{ rain_mmh }}, 0.232) * pow(ln(2), 1 / 2.25))
{%- endmacro %}


{% macro fall_speed_ms(drop_mm) -%}
    (0.0481 * pow({{ drop_mm }}, 3) - 0.8037 * pow({{ drop_mm }}, 2) + 4.621 * {{ drop_mm }})
{%- endmacro %}


{# The column of water that a tip meets. #}
{% macro impingement_m(rain_mmh, tip_speed_ms, seconds) -%}
    {%- set mmh_per_ms = 3.6e6 -%}
    if(
        {{ rain_mmh }} > 0,
        {{ rain_mmh }} / {{ mmh_per_ms }} / {{ fall_speed_ms(drop_diameter_mm(rain_mmh)) }}
        * {{ tip_speed_ms }} * {{ seconds }},
        0
    )
{%- endmacro %}


{% macro impact_speed_ms(wind_speed_ms, tip_speed_ms) -%}
    sqrt(pow({{ wind_speed_ms }}, 2) + pow({{ tip_speed_ms }}, 2))
{%- endmacro %}


{# The column of water that the coating takes at one impact speed, before erosion begins. #}
{% macro impingement_to_erosion_m(impact_speed_ms) -%}
    ({{ setting('coating_constant_m') }} * pow({{ impact_speed_ms }}, -{{ setting('coating_exponent') }}))
{%- endmacro %}
