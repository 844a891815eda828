{# All that the fit needs to know of a turbine in a toggle study, but for its records. #}

with spans as (
    select
        study_id,
        turbine_id,
        any_value(source) as source,
        min(interval_start)::date as first_state_day,
        max(interval_start)::date as last_state_day
    from {{ ref('int_toggle_states') }}
    group by study_id, turbine_id
),

candidates as (
    select
        study_id,
        turbine_id,
        list(
            struct_pack(control_id, is_named, distance_m, switched_too, objection)
            order by control_id
        ) as candidates
    from {{ ref('int_toggle_candidates') }}
    group by study_id, turbine_id
),

climate as (
    select list(struct_pack(source, bin, frequency_pct) order by source, bin) as climate
    from {{ ref('int_toggle_climate') }}
)

select
    study_id,
    turbine_id,
    members.is_switched,
    spans.source,
    first_state_day,
    last_state_day,
    coalesce(latitude + longitude + rotor_diameter_m is not null, false) as has_layout,
    coalesce(candidates.candidates, []) as candidates,
    coalesce(climate.climate, []) as climate
from {{ ref('farm_toggles') }} as members
inner join {{ ref('stg_turbines') }} using (turbine_id)
left join spans using (study_id, turbine_id)
left join candidates using (study_id, turbine_id)
cross join climate
