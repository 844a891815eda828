{# An angle in degrees, from 0 up to but not including 360. #}
{% macro compass_deg(angle) -%}
    fmod(round({{ angle }}, 9), 360)
{%- endmacro %}


{# An angle in degrees, from -180 up to but not including 180. #}
{% macro signed_deg(angle) -%}
    round({{ compass_deg(angle ~ ' + 180') }} - 180, 9)
{%- endmacro %}


{# The circular mean and standard deviation, from the mean sine and cosine of the angles. #}
{% macro circular_mean_deg(mean_sine, mean_cosine) -%}
    {{ compass_deg('degrees(atan2(' ~ mean_sine ~ ', ' ~ mean_cosine ~ '))') }}
{%- endmacro %}


{% macro circular_std_deg(mean_sine, mean_cosine) -%}
    degrees(sqrt(abs(ln(greatest(pow({{ mean_sine }}, 2) + pow({{ mean_cosine }}, 2), 1e-12)))))
{%- endmacro %}


{# On a sphere that is flat over the size of a farm or a grid cell. #}
{% macro distance_m(latitude, longitude, other_latitude, other_longitude) -%}
    (111195 * sqrt(
        pow({{ latitude }} - {{ other_latitude }}, 2)
        + pow({{ signed_deg(longitude ~ ' - ' ~ other_longitude) }} * cos(radians({{ latitude }})), 2)
    ))
{%- endmacro %}


{% macro bearing_deg(latitude, longitude, other_latitude, other_longitude) -%}
    {{ circular_mean_deg(
        signed_deg(other_longitude ~ ' - ' ~ longitude) ~ ' * cos(radians(' ~ latitude ~ '))',
        other_latitude ~ ' - ' ~ latitude
    ) }}
{%- endmacro %}


{# IEC 61400-12-1, for a neighbour at this many of its own rotor diameters. #}
{% macro disturbed_sector_width_deg(diameters) -%}
    (1.3 * degrees(atan(2.5 / {{ diameters }} + 0.15)) + 10)
{%- endmacro %}


{# The smaller angle between two directions. #}
{% macro angle_between_deg(one, other) -%}
    abs(fmod({{ one }} - {{ other }} + 180, 360) - 180)
{%- endmacro %}
