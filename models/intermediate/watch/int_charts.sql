{#
    Power is the weekly model's to watch, wherever a turbine has neighbours enough for it. The chart
    of the weekly signals watches the other signals, and has figures only for the other weeks.
#}

with modelled as (
    select * from {{ ref('fitted_health') }}
    where neighbour_count > 0 and change_pct is not null
)

select
    {% for column in [
        'change_pct', 'lower_limit_pct', 'upper_limit_pct', 'detectable_pct',
        'reference_started_at', 'alarm'
    ] %}
        coalesce(modelled.{{ column }}, charted.{{ column }}) as {{ column }},
    {% endfor %}
    turbine_id,
    week_start
from modelled
full join {{ ref('fitted_charts') }} as charted using (turbine_id, week_start)
