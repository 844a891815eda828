{# Standard errors to either end of a 90 % interval: the normal distribution's 95th percentile. #}
{% macro interval_errors() %}1.645{% endmacro %}


{# A normal estimate stays within this many standard errors 99 times in 100. #}
{% macro moved_errors() %}2.58{% endmacro %}


{# The ends of the 90 % interval of a normal estimate. #}
{% macro interval_columns(estimate, error, lower_name, upper_name) -%}
    {{ estimate }} - {{ interval_errors() }} * {{ error }} as {{ lower_name }},
    {{ estimate }} + {{ interval_errors() }} * {{ error }} as {{ upper_name }}
{%- endmacro %}


{% macro residual_unit(signal) -%}
    case
        when {{ signal }} like '%pitch' or {{ signal }} = 'direction' then 'deg'
        when {{ signal }} like '%temperature' then 'degC'
        else '%'
    end
{%- endmacro %}


{# A rate of `fitted_wear` or `fitted_farm_trends`, as published. #}
{% macro rate_columns() -%}
    measured_against,
    started_at,
    ended_at,
    size as rate_pct_per_year,
    {{ interval_columns('size', 'error', 'lower_pct_per_year', 'upper_pct_per_year') }}
{%- endmacro %}


{# A row of `fitted_ewma_charts`, as published. #}
{% macro ewma_columns() -%}
    is_reference,
    record_count,
    ewma,
    control_limit,
    case
        when ewma < -control_limit then 'under' when ewma > control_limit then 'over'
        else 'in_control'
    end as state,
    under_count,
    over_count,
    detected_at
{%- endmacro %}
