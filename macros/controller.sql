{# What the controller does at which load. A load is power over rated power. #}

{# A judgement: from here on power is held at rated, though lulls keep a record's mean below it. #}
{% macro full_load() %}0.95{% endmacro %}


{# A judgement: blades this far above fine pitch are shedding power, not jittering. #}
{% macro pitch_mode_deg() %}1{% endmacro %}


{# A judgement: below this load, blades that pitch are starting the rotor, not holding it back. #}
{% macro pitch_mode_min_load() %}0.5{% endmacro %}


{#
    How far gusts above rated may raise a record's mean pitch: a parabola from half load to full.
    A judgement, which keeps gusty records at the knee of the curve from passing for curtailment.
#}
{% macro gust_pitch_allowance_deg(load) -%}
    {%- set onset_load = 0.5 -%}
    {%- set at_full_load_deg = 12 -%}
    {%- set span = (full_load() | float - onset_load) | round(6) -%}
    {{ at_full_load_deg }} * pow(greatest({{ load }} - {{ onset_load }}, 0) / {{ span }}, 2)
{%- endmacro %}


{# The wind that a load implies, where there is no anemometer. #}
{% macro wind_from_load_ms(load) -%}
    {#- A judgement: a typical rated speed. It only sets the scale. -#}
    {%- set typical_rated_ms = 12 -%}
    {{ typical_rated_ms }} * cbrt({{ load }})
{%- endmacro %}


{# Whether a record's `limit_spans` reach into the periods of the case beside it. #}
{% macro is_exposed_to_limit(limit_spans, case_rows) -%}
    coalesce(list_bool_or(list_transform({{ limit_spans }}, lambda span:
        {%- for period in ['before', 'after'] %}
        (
            span['first_day'] <= {{ case_rows }}.{{ period }}_last_day
            and coalesce(span['last_day'] >= {{ case_rows }}.{{ period }}_first_day, true)
        ){{ ' or' if not loop.last }}
        {%- endfor %}
    )), false)
{%- endmacro %}
