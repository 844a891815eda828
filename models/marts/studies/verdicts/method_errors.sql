with trials as (
    select * from {{ ref('no_change_trials') }}
),

methods as (
    select
        study_id,
        turbine_id,
        unnest(methods, recursive := true)  -- noqa: AL03
    from {{ ref('combined_estimates') }}
),

unplanted as (
    select
        study_id,
        turbine_id,
        method,
        count(*) as trial_count,
        avg(uplift_pct) as bias_pct,
        sqrt(avg(uplift_pct * uplift_pct)) as spread_pct,
        100 * avg((0 between lower_pct and upper_pct)::integer) as coverage_pct
    from trials
    where unplanted_trial_id is null
    group by all
),

planted as (
    select
        planted.study_id,
        planted.turbine_id,
        planted.method,
        count(*) as planted_trial_count,
        100 * avg((planted.uplift_pct - plain.uplift_pct) / nullif(planted.true_pct, 0))
            as recovered_pct
    from trials as planted
    inner join trials as plain
        on
            planted.study_id = plain.study_id and planted.turbine_id = plain.turbine_id
            and planted.method = plain.method and planted.unplanted_trial_id = plain.trial_id
    group by all
)

select
    study_id,
    turbine_id,
    method,
    coalesce(trial_count, 0) as trial_count,
    independent_trials,
    bias_pct,
    spread_pct,
    coverage_pct,
    coalesce(planted_trial_count, 0) as planted_trial_count,
    recovered_pct,
    standard_error_pct,
    if(leans_on_prior, 'trials_and_prior', 'trials') as interval_basis,
    detectable_pct,
    100 * weight / sum(weight) over (partition by study_id, turbine_id) as weight_pct,
    set_aside_reason
from methods
left join unplanted using (study_id, turbine_id, method)
left join planted using (study_id, turbine_id, method)
where not starts_with(method, 'weekly_')
order by study_id, turbine_id, method
