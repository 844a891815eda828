{#
    A `table` is built only if its code or something that it reads has changed. `monthly` does the
    same for each month, and `by_case` for each case; see docs/architecture.md. The work is in
    bladewatch._incremental.
#}

{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set step = ask_plugin('build') %}
    {% if step.outcome == 'to_run' %}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- create_table_as(false, this, compiled_code, 'python') }}
        {%- endcall %}
        {# A gate's hook fails here, so a gate that failed is never kept. #}
        {{ run_hooks(post_hooks) }}
        {% if post_hooks %}{% do adapter.commit() %}{% endif %}
        {% set step = ask_plugin('seal') %}
    {% endif %}
    {{ return(finished(step)) }}
{% endmaterialization %}


{% materialization monthly, adapter='duckdb' %}
    {{ return(finished(ask_plugin('build_months'))) }}
{% endmaterialization %}


{% materialization by_case, adapter='duckdb' %}
    {{ return(finished(ask_plugin('build_cases'))) }}
{% endmaterialization %}


{# `store_relation` is the one way from a macro into a plugin. It answers in the same dictionary. #}
{% macro ask_plugin(action) %}
    {% set comments = {} %}
    {% if config.persist_relation_docs() %}
        {% do comments.update({'': model.description}) %}
        {% for name, column in model.columns.items() %}
            {% do comments.update({name: column.description}) %}
        {% endfor %}
    {% endif %}
    {% set step = {
        'action': action,
        'code': compiled_code,
        'is_python': model.language == 'python',
        'comments': comments,
        'meta': model.config.meta
    } %}
    {% do adapter.store_relation('bladewatch', this, [], '', '', step) %}
    {% if step.error %}{% do exceptions.raise_database_error(step.error) %}{% endif %}
    {{ return(step) }}
{% endmacro %}


{% macro finished(step) %}
    {% do store_raw_result('main', message=step.outcome, code=none, rows_affected=none) %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmacro %}
