with comparisons as (
    select * from {{ ref('int_comparisons') }}
    where
        method = 'gaussian_process'
        and (kind = 'period' or (kind = 'member' and member_id = turbine_id))
),

differences as (
    select * from {{ ref('int_weighted_differences') }}
    where region = 'whole'
),

periods as (
    select
        study_id,
        turbine_id,
        coalesce(period, 'after') as period,
        status,
        reason,
        weighted_pct,
        statistical_pct,
        paper_lower_pct as lower_pct,
        paper_upper_pct as upper_pct,
        own_change_pct
    from comparisons
    left join differences using (comparison_id)
)

select * from periods
order by study_id, turbine_id, period
