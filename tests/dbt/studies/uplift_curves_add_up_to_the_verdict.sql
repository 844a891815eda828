with summed as (
    select
        study_id,
        turbine_id,
        100 * sum(frequency_pct * change_kw) / sum(frequency_pct * before_kw) as summed_pct
    from {{ ref('turbine_uplift_curves') }}
    group by all
)

select * from summed
inner join {{ ref('turbine_verdicts') }} using (study_id, turbine_id)
where abs(summed_pct - covered_uplift_pct) > 1e-6
