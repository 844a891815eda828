{# A judgement: a week with fewer hours has seen too little weather to give a residual. #}
{% macro min_week_hours() %}8{% endmacro %}


{#
    A judgement: two hours pin down a bin of a controller's schedule. More count for no more, so that
    a week's residual does not follow its wind.
#}
{% macro max_schedule_bin_records() %}12{% endmacro %}


{# Each turbine's curve of each signal, from rows of `int_signal_cells`: one row per filled bin. #}
{% macro signal_curves(cells) -%}
    with bins as (
        select
            turbine_id,
            signal,
            bin,
            sum(x_sum) / sum(record_count) as x,
            sum(y_sum) / sum(record_count) as y,
            sum(load_sum) / sum(record_count) as load
        from {{ cells }}
        group by all
        having {{ repeatable('sum(record_count)') }} >= {{ min_reference_bin_records() }}
    )

    select
        *,
        {{ slope_across_bin('x', 'y') }} as slope
    from bins
    window curve as (partition by turbine_id, signal order by bin)
{%- endmacro %}


{# Names a standing limit, in a way that does not change while it goes on. #}
{% macro limit_key(turbine_id, first_day) -%}
    hash({{ turbine_id }}, {{ first_day }})
{%- endmacro %}


{% macro limit_keys(turbine_id, limit_spans) -%}
    list_transform({{ limit_spans }}, lambda span: {{ limit_key(turbine_id, "span['first_day']") }})
{%- endmacro %}
