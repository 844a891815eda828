-- The weighted difference is summed twice: in Python for its interval, and in SQL from the grid.

with estimates as (
    select * from {{ ref('int_comparisons') }}
    where
        method = 'gaussian_process' and status = 'ok' and kind = 'member' and member_id = turbine_id
),

differences as (
    select * from {{ ref('power_differences') }}
    where region = 'whole'
)

select * from estimates
left join differences using (study_id, turbine_id)
where not coalesce(abs(paper_uplift_pct - weighted_pct) < 1e-6, false)
