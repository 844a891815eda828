{# The reasons for which a record leaves normal operation, in the order in which they apply. #}
{% macro exclusion_reasons() %}
    {% set query %}select reason from {{ ref('exclusion_reasons') }} order by step{% endset %}
    {{ return(run_query(query).columns[0].values() | list if execute else ['missing']) }}
{% endmacro %}
