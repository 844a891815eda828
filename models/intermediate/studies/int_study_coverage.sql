with bins as (
    select * from {{ ref('int_study_bins') }}
),

counted as (
    select
        case_id,
        member_id,
        period,
        sum(record_count) as record_count
    from bins
    group by all
),

shares as (
    select
        *,
        100 * record_count / max(record_count) over (partition by case_id, period)
            as share_pct
    from counted
),

in_the_worse_period as (
    select
        case_id,
        member_id,
        if(count(*) = 2, min(share_pct), 0) as coverage_pct
    from shares
    group by case_id, member_id
)

select * from in_the_worse_period
