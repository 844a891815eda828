with present as (
    select * from signal_coverage
    qualify max(record_count) over (partition by signal) > 0
)

select
    coalesce(page_key(turbine_id), 'all') as turbine_key,
    strftime(month_start, '%Y-%m') as month,
    capitalised(regexp_replace(signal, '_(kw|ms|deg|rpm|c)$', '')) as signal,
    -- For the farm, a turbine without records in a month counts as empty.
    sum(coverage_pct) / if(turbine_id is null, (select count(*) from turbines), 1) as coverage_pct
from present
group by rollup (turbine_id), month_start, present.signal
