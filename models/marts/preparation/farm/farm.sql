-- depends_on: {{ ref('preparation_checks') }}
{% set year_days = 365.25 %}

with records as (
    select max(last_record_at)::date as last_day from {{ ref('turbines') }}
)

select
    details.* exclude (costs_per_turbine) replace (
        coalesce(remaining_years, greatest(end_of_life - last_day, 0) / {{ year_days }})
            as remaining_years
    )
from {{ ref('farm_details') }} as details
cross join records
