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
    controls
from estimates
inner join asked_for using (study_id, method)
order by study_id, turbine_id, method
