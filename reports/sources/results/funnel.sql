select
    coalesce(page_key(turbine_id), 'all') as turbine_key,
    step,
    words(rule) as rule,
    description,
    sum(removed_count) as removed_count,
    100 * sum(removed_count) / sum(record_count) as removed_pct,
    100 * sum(remaining_count) / sum(record_count) as remaining_pct
from exclusion_funnel
inner join turbines using (turbine_id)
where is_for_every_method
group by rollup (turbine_id), step, exclusion_funnel.rule, description
