with counts as (
    select
        study_id,
        turbine_id,
        unnest(fitted.counts, recursive := true)  -- noqa: AL03
    from {{ ref('fitted_toggles') }} as fitted
)

select * from counts
order by study_id, turbine_id, outcome, state
