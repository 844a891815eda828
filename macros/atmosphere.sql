{# The International Standard Atmosphere, as in Gertsen (2021, section 5.1). Heights in metres. #}

{% macro temperature_aloft_k(temperature_k, rise_m) -%}
    ({{ temperature_k }} - 0.0065 * ({{ rise_m }}))
{%- endmacro %}


{# The barometric formula, from the pressure and temperature at the lower level. #}
{% macro pressure_aloft_pa(pressure_pa, temperature_k, rise_m) -%}
    ({{ pressure_pa }} * pow(
        {{ temperature_aloft_k(temperature_k, rise_m) }} / ({{ temperature_k }}),
        9.80665::double * 0.0289644 / (8.3144598::double * 0.0065)
    ))
{%- endmacro %}


{# Buck's equation over water. #}
{% macro saturation_pressure_hpa(temperature_c) -%}
    (6.1121 * exp(
        (18.678 - ({{ temperature_c }}) / 234.5) * ({{ temperature_c }}) / (257.14 + {{ temperature_c }})
    ))
{%- endmacro %}


{% macro relative_humidity_pct(temperature_c, dew_point_c) -%}
    (100 * {{ saturation_pressure_hpa(dew_point_c) }} / {{ saturation_pressure_hpa(temperature_c) }})
{%- endmacro %}


{# Moist air, as in IEC 61400-12-1. #}
{% macro air_density_kgm3(temperature_k, pressure_pa, humidity_pct) -%}
    ((
        ({{ pressure_pa }}) / 287.05
        - ({{ humidity_pct }}) / 100 * 0.0000205 * exp(0.0631846 * ({{ temperature_k }}))
        * (1 / 287.05 - 1 / 461.5)
    ) / ({{ temperature_k }}))
{%- endmacro %}


{% macro normalised_wind_speed_ms(wind_speed_ms, air_density_kgm3) -%}
    ({{ wind_speed_ms }} * cbrt({{ air_density_kgm3 }} / 1.225))
{%- endmacro %}


{# Power at the site's standard density. At rated power the controller, not the air, sets it. #}
{% macro density_adjusted_power_kw(power_kw, rated_kw, density_factor) -%}
    if(
        {{ power_kw }} > 0 and {{ power_kw }} < 0.95 * {{ rated_kw }},
        least({{ power_kw }} * {{ density_factor }}, {{ rated_kw }}),
        {{ power_kw }}
    )
{%- endmacro %}
