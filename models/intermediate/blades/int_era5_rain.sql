-- depends_on: {{ ref('preparation_checks') }}
{# ERA5 gives the metres of the hour before `valid_time`. Packing can leave them just below 0. #}

with hours as (
    select
        {{ interval_start('valid_time') }} as ended_at,
        1000 * greatest(precipitation_m, 0) as rain_mmh
    from {{ ref('int_era5_hours') }}
    where precipitation_m is not null
),

recorded as (
    select distinct interval_start from {{ ref('int_records') }}
)

select
    interval_start,
    max(rain_mmh) as rain_mmh
from (
    select
        rain_mmh,
        unnest(range(ended_at - interval 1 hour, ended_at, interval 10 minutes)) as interval_start
    from hours
)
semi join recorded using (interval_start)
group by interval_start
