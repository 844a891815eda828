{{ config(materialized='view') }}

with records as (
    select
        * exclude (timestamp),
        timestamp as interval_start
    from {{ source('landing', 'scada') }}
),

from_samples as (
    select * from {{ ref('stg_sample_intervals') }}
),

turbines as (
    select * from {{ ref('stg_turbines') }}
),

combined as (
    select * from records
    union all by name
    select * from from_samples
),

with_rated_power as (
    select
        combined.*,
        turbines.rated_power_kw,
        2 * turbines.rated_power_kw as twice_rated_power_kw
    from combined
    inner join turbines using (turbine_id)
)

select * from with_rated_power
