with on_the_anemometer as (
    select * from {{ ref('iec_binning_estimates') }}
    union all by name
    select * from {{ ref('gaussian_process_comparisons') }}
    where kind = 'uplift'
    union all by name
    select * from {{ ref('energy_decomposition_comparisons') }}
    where kind = 'uplift'
),

estimates as (
    select
        *,
        if(status = 'ok', 'nacelle', null) as wind_source
    from on_the_anemometer
    union all by name
    select * from {{ ref('neighbour_model_estimates') }}
    union all by name
    select * from {{ ref('int_pair_estimates') }}
    where kind = 'uplift'
)

select
    case_id,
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
    wind_source,
    if(status = 'ok', coalesce(estimates.resolution, 'records'), null) as resolution,
    paper_uplift_pct
from estimates
