with spans as (
    select * from {{ ref('fitted_degradation') }}
    where change is not null
),

farm as (
    select max(rate_pct_per_year) as rate_pct_per_year
    from {{ ref('farm_degradation') }}
    where measured_against = 'anemometers'
),

losses as (
    select
        turbine_id,
        started_at as since,
        change['size'] as change_pct,
        {{ interval_columns("change['size']", "change['error']", 'lower_pct', 'upper_pct') }},
        upper_pct < 0 as is_loss,
        greatest(-change_pct, 0) / 100 * part_load_mwh as recoverable_mwh,
        greatest(-upper_pct, 0) / 100 * part_load_mwh as recoverable_lower_mwh,
        greatest(-lower_pct, 0) / 100 * part_load_mwh as recoverable_upper_mwh,
        -- A turbine without neighbours has the farm's trend in its own figure already.
        if(measured_against = 'neighbours', farm.rate_pct_per_year, null)
        * date_diff('day', started_at, ended_at) / 365.25 as farm_change_pct
    from spans
    inner join {{ ref('int_part_load_energy') }} using (turbine_id)
    cross join farm
)

select
    row_number() over (order by recoverable_mwh desc, change_pct asc, turbine_id asc) as priority,
    *
from losses
order by priority
