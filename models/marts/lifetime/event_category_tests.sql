with tests as (
    select * from {{ ref('fitted_event_impacts') }}
),

impacts as (
    select
        category,
        performance_index,
        measure,
        count(*) filter (where is_tested) as event_count,
        count(*) filter (where not is_tested) as untested_count,
        avg(impact_pct) filter (where is_tested) as mean_pct,
        median(impact_pct) filter (where is_tested) as median_pct
    from {{ ref('event_impacts') }}
    group by all
)

select
    category,
    performance_index,
    measure,
    category = 'blade_inspection' as is_control,
    event_count,
    untested_count,
    case
        when p_value is null then 'inconclusive'
        when adjusted_p_value >= 0.05 or excess * mean_pct <= 0 then 'no_detectable_change'
        when excess > 0 then 'gain'
        else 'loss'
    end as verdict,
    reason,
    if(p_value is null, null, mean_pct) as mean_impact_pct,
    if(p_value is null, null, median_pct) as median_impact_pct,
    excess as excess_pct,
    excess - margin as lower_pct,
    excess + margin as upper_pct,
    normality_p_value,
    coalesce(test, 'inconclusive') as test,
    p_value,
    random_date_p_value,
    adjusted_p_value,
    cohens_d,
    required_sample_size
from tests
inner join impacts using (category, performance_index, measure)
order by category, performance_index, measure
