with evidence as (
    select
        turbine_id,
        detected_at,
        unnest(evidence, recursive := true) -- noqa: AL03
    from {{ ref('fitted_changes') }}
)

select
    turbine_id,
    detected_at,
    signal,
    size as change,
    {{ interval_columns('size', 'error', 'lower_change', 'upper_change') }},
    {{ residual_unit('signal') }} as unit,
    abs(size) > {{ moved_errors() }} * error as has_moved
from evidence
order by turbine_id, detected_at, signal
