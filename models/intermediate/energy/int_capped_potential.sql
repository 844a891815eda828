{{ config(materialized='monthly') }}
{#
    The potential of a turbine that runs under a limit. A cap takes a thin slice off the top, so an
    error of 2 % over all records would be as large as the loss. Records well below the cap have lost
    nothing, and show how far off the estimate is. The rest are known to have reached the cap, and
    get the estimate's mean given that, without which the loss would read low.
#}

{# A judgement: the anemometer is sharper, but raised blades may shift it, so it is not all. #}
{% set anemometer_weight = 0.75 %}
{# Set on La Haute Borne and Kelmarsh: near the cap, and yet few gusts reach it. #}
{% set checked_from_share = 0.5 %}
{% set checked_to_share = 0.85 %}
{# A judgement: the check starts from no error, which counts as this many records at full load. #}
{% set prior_load = 20 %}
{# A judgement: a mean this near the cap has reached it, unless maxima show that lower ones do. #}
{% set reaching_share = 0.95 %}
{% set gust_share = 0.98 %}
{% set gust_quantile = 0.1 %}
{# A judgement: this many deviations below its estimate, a turbine is held lower than is stated. #}
{% set held_lower_deviations = 5 %}
{# Keeps `exp` finite, far beyond where the result stops changing. #}
{% set max_exponent = 30 %}

with inputs as not materialized (
    select
        *,
        interval_start::date as day
    from {{ ref('int_energy_inputs') }}
    where not is_idling and power_kw is not null
),

limited_days as (
    select distinct
        turbine_id,
        day,
        limit_id as day_limit_id
    from inputs
    where is_limited
),

records as (
    select
        turbine_id,
        interval_start,
        month_start,
        day_limit_id,
        is_limited as is_under_limit,
        -- A low set point flags a record also when the wind is far too weak to reach it.
        power_kw < {{ reaching_share }} * power_setpoint_kw
        and 100 * power_setpoint_kw / rated_power_kw < {{ setting('setpoint_curtailment_pct') }}
            as is_slack,
        if(is_slack, false, is_curtailment_inferred) as is_held,
        not (is_transient or is_icing or is_held) and alarm_seconds = 0 as is_sound,
        is_transient,
        power_kw / rated_power_kw as own_load,
        power_max_kw / rated_power_kw as max_load,
        rated_power_kw,
        {% for name, column in {'estimate': 'load', 'scatter': 'scatter'}.items() %}
            coalesce(
                {{ anemometer_weight }} * anemometer_{{ column }}
                + {{ 1 - anemometer_weight }} * neighbours_{{ column }},
                neighbours_{{ column }}, anemometer_{{ column }}, era5_{{ column }}
            ) as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from inputs
    inner join limited_days using (turbine_id, day)
    inner join {{ ref('int_potential_estimates') }} using (turbine_id, interval_start)
    where estimate is not null and (not is_limited or limit_id is not distinct from day_limit_id)
),

limits as (
    select
        turbine_id,
        limit_id as day_limit_id,
        month_start,
        limit_kw
    from {{ ref('int_limit_months') }}
),

-- A logged limit may be the whole farm's, so a turbine's share is only known from its output.
caps as (
    select
        turbine_id,
        day_limit_id,
        month_start,
        least(limit_kw / rated_power_kw, max(own_load)) as cap
    from records
    inner join limits using (turbine_id, day_limit_id, month_start)
    where is_under_limit and limit_kw < rated_power_kw
    group by turbine_id, day_limit_id, month_start, limit_kw, rated_power_kw
),

beside_caps as (
    select
        *,
        is_sound
        and estimate between {{ checked_from_share }} * cap and {{ checked_to_share }} * cap
            as is_checked
    from records
    left join caps using (turbine_id, day_limit_id, month_start)
),

checks as (
    select
        turbine_id,
        day_limit_id,
        month_start,
        {{ exact_sum('if(is_checked, own_load - estimate, 0)') }}
        / ({{ exact_sum('if(is_checked, estimate, 0)') }} + {{ prior_load }}) as gain,
        least(
            {{ reaching_share }} * cap,
            quantile_disc(own_load, {{ gust_quantile }}) filter (
                where is_under_limit and not is_transient and max_load >= {{ gust_share }} * cap
            )
        ) as reaching_load
    from beside_caps
    where cap is not null
    group by turbine_id, day_limit_id, month_start, cap
),

-- The estimate's error is taken as logistic, whose mean above a point has a closed form.
corrected as (
    select
        *,
        estimate + coalesce(gain, 0) * greatest(estimate * (1 - pow(estimate, 3)), 0) as expected,
        scatter * sqrt(3) / pi() as scale,
        least(greatest((reaching_load - expected) / scale, -{{ max_exponent }}), {{ max_exponent }})
            as exponent
    from records
    left join checks using (turbine_id, day_limit_id, month_start)
    where is_under_limit
),

valued as (
    select
        turbine_id,
        interval_start,
        rated_power_kw * case
            when reaching_load is null then expected
            when own_load >= reaching_load
                then least(
                    greatest(
                        reaching_load + scale * ln(1 + exp(-exponent)) * (1 + exp(exponent)),
                        expected
                    ),
                    greatest(expected, 1)
                )
            when is_held or expected - own_load > {{ held_lower_deviations }} * scatter
                then expected
            else own_load
        end as capped_potential_kw
    from corrected
)

select * from valued
