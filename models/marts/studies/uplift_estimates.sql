with asked_for as (
    select distinct
        study_id,
        unnest(methods) as method
    from {{ ref('farm_studies') }}
),

estimates as (
    select * from {{ ref('iec_binning_estimates') }}
    union all by name
    select * from {{ ref('int_comparisons') }}
    where kind = 'uplift'
    union all by name
    select * from {{ ref('int_pair_estimates') }}
    where kind = 'uplift'
)

select
    study_id,
    turbine_id,
    method,
    status,
    reason,
    uplift_pct,
    own_change_pct,
    lower_pct,
    upper_pct,
    controls,
    case
        when status = 'skipped' then null
        when method in ('iec_binning', 'gaussian_process', 'energy_decomposition') then 'nacelle'
        else estimates.wind_source
    end as wind_source,
    if(status = 'ok', coalesce(estimates.resolution, 'records'), null) as resolution
from estimates
inner join asked_for using (study_id, method)
order by study_id, turbine_id, method
