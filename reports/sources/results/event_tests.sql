with chance as (
    select
        category,
        performance_index,
        measure,
        quantile_cont(mean_impact_pct, 0.05) as chance_lower_pct,
        quantile_cont(mean_impact_pct, 0.95) as chance_upper_pct
    from random_date_impacts
    group by all
)

select
    * replace (
        words(category) as category,
        words(performance_index) as performance_index,
        words(verdict) as verdict,
        words(nullif(test, 'inconclusive')) as test
    ),
    performance_index as index_key,
    case performance_index when 'neighbour_energy' then 1 when 'tpi' then 2 else 3 end as place,
    if(measure = 'step', '%', '% a week') as unit
from event_category_tests
left join chance using (category, performance_index, measure)
