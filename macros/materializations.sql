{#
    A `cached` table is built only if its code or something that it reads has changed. `monthly` does
    the same for each month, and `by_case` for each case; see docs/reference/architecture.md. The work is in
    bladewatch._incremental. Macros are called by the package's name, for other projects' models.
#}

{% materialization cached, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set outcome = bladewatch.ask_to_materialize('build') %}
    {% if outcome == 'to_run' %}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- create_table_as(false, this, compiled_code, 'python') }}
            {{- '\nfrom bladewatch._incremental.faults import with_plain_faults' }}
            {{- '\nmodel = with_plain_faults(model)' }}
        {%- endcall %}
        {% set outcome = bladewatch.ask_to_materialize('seal') %}
    {% endif %}
    {{ return(bladewatch.finished(outcome)) }}
{% endmaterialization %}


{% materialization monthly, adapter='duckdb' %}
    {{ return(bladewatch.finished(bladewatch.ask_to_materialize('build_months'))) }}
{% endmaterialization %}


{% materialization by_case, adapter='duckdb' %}
    {{ return(bladewatch.finished(bladewatch.ask_to_materialize('build_cases'))) }}
{% endmaterialization %}


{% macro ask_to_materialize(action) %}
    {{ return(bladewatch.ask_plugin('materialize', {
        'action': action,
        'node': model,
        'code': compiled_code,
        'nodes': graph.nodes,
        'selected': selected_resources
    })) }}
{% endmacro %}


{% macro finished(outcome) %}
    {% do store_raw_result('main', message=outcome, code=none, rows_affected=none) %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmacro %}
