with views as (
    select
        * exclude (view_name),
        'weekly_model,_' || view_name as method,
        'ok' as status
    from weekly_estimates
),

weekly_weights as (
    select
        study_id,
        turbine_id,
        sum(weight_pct) / 100 as weekly_share
    from views
    group by all
),

readings as (
    select * replace (weight_pct * (1 - coalesce(weekly_share, 0)) as weight_pct)
    from uplift_estimates
    left join method_errors using (study_id, turbine_id, method)
    left join weekly_weights using (study_id, turbine_id)
    union all by name
    select * from views
)

select
    page_key(study_id) as study_key,
    page_key(turbine_id) as turbine_key,
    words(method) as method,
    status,
    uplift_pct,
    lower_pct,
    upper_pct,
    coalesce(set_aside_reason, reason) as remark,
    case
        when status = 'skipped' then 'Skipped'
        when set_aside_reason is not null then 'Set aside'
        else 'One method'
    end as part,
    weight_pct,
    trial_count,
    spread_pct,
    coverage_pct,
    recovered_pct
from readings
