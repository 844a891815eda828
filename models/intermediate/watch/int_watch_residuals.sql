{# The weekly signals, and beside them the weekly model's two views with their noise. #}

with modelled as (
    {% for view, signal in [('own_curve', 'power'), ('neighbours', 'neighbour_power')] %}
        select
            turbine_id,
            'modelled_{{ signal }}' as signal,
            week_start,
            {{ view }}_pct as residual,
            {{ view }}_scatter_pct as scatter_pct,
            {{ view }}_drift_pct as drift_pct,
            {{ view }}_drift_weeks as drift_weeks,
            {{ view }}_season_pct as season_pct,
            neighbour_count
        from {{ ref('fitted_health') }}
        where neighbour_count > 0 and {{ view }}_pct is not null
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select * from {{ ref('fitted_weekly_residuals') }}
union all by name
select * from modelled
