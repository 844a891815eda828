{# Bins are centred on multiples of their width, and include their lower edge. #}
{% macro bin_centre(value, width) -%}
    (floor({{ value }} / {{ width }} + 0.5) * {{ width }})
{%- endmacro %}


{# The method of bins in IEC 61400-12-1. #}
{% macro wind_bin_width_ms() %}0.5{% endmacro %}


{# What a mean power of 1 kW gives in the year of IEC 61400-12-1, which has 8,760 hours. #}
{% macro annual_mwh_per_kw() %}8.76{% endmacro %}


{% macro rayleigh_cdf(wind_speed_ms, mean_ms) -%}
    (1 - exp(-pi() / 4 * pow(greatest({{ wind_speed_ms }}, 0) / {{ mean_ms }}, 2)))
{%- endmacro %}


{# Blocks of days are counted from a Monday, so that a number means the same days in every study. #}
{% macro calendar_block(moment) -%}
    (({{ moment }}::date - date '1900-01-01') // round({{ setting('bootstrap_block_days') }})::integer)
{%- endmacro %}


{# The lower edge of a bin of power. The last bin also holds all that lies above rated power. #}
{% macro power_bin_kw(power_kw, rated_kw) -%}
    {%- set width = setting('power_bin_kw') -%}
    (least(greatest(floor({{ power_kw }} / {{ width }}), 0), ceil({{ rated_kw }} / {{ width }}) - 1) * {{ width }})
{%- endmacro %}


{# The slope of a binned curve across a bin, from the bins on either side. Needs a `curve` window. #}
{% macro slope_across_bin(x, y) -%}
    (
        (coalesce(lead({{ y }}) over curve, {{ y }}) - coalesce(lag({{ y }}) over curve, {{ y }}))
        / nullif(
            coalesce(lead({{ x }}) over curve, {{ x }}) - coalesce(lag({{ x }}) over curve, {{ x }}), 0
        )
    )
{%- endmacro %}


{# A judgement: a bin of under three hours is too noisy to measure later records against. #}
{% macro min_reference_bin_records() %}18{% endmacro %}


{# A judgement: eight sectors of wind direction, which a season can fill. #}
{% macro climate_sector_deg(direction_deg) -%}
    ({{ bin_centre(direction_deg, 45) }} % 360)
{%- endmacro %}
