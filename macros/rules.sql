{# The rules that flag records, in order: all of them, or only those that hold for every method. #}
{% macro flag_rules(only_for_every_method=false) %}
    {% set query %}
        select reason from {{ ref('exclusion_reasons') }}
        where is_for_every_method or not {{ only_for_every_method }}
        order by step
    {% endset %}
    {{ return(run_query(query).columns[0].values() | list if execute else ['missing']) }}
{% endmacro %}


{% macro stuck_rules() %}
    {% set query %}select * from {{ ref('stuck_rules') }} order by signal{% endset %}
    {{ return(run_query(query).rows | list if execute else []) }}
{% endmacro %}


{# What a record counts for in a weekly residual. Thin ice goes unflagged, so frost counts little. #}
{% macro frost_weight(air_temperature_c) -%}
    if({{ air_temperature_c }} < {{ setting('icing_temperature_c') }}, 0.1, 1)::double
{%- endmacro %}
