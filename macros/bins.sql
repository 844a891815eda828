{# Bins are centred on multiples of their width, and include their lower edge. #}
{% macro bin_centre(value, width) -%}
    (floor({{ value }} / {{ width }} + 0.5) * {{ width }})
{%- endmacro %}


{% macro rayleigh_cdf(wind_speed_ms, mean_ms) -%}
    (1 - exp(-pi() / 4 * pow(greatest({{ wind_speed_ms }}, 0) / {{ mean_ms }}, 2)))
{%- endmacro %}
