-- depends_on: {{ ref('landing_checks') }}
{{ config(materialized='view') }}

with landed as (
    select * from {{ source('landing', 'mast') }}
),

renamed as (
    select
        * exclude (timestamp),
        timestamp as recorded_at,
        {{ interval_start('timestamp') }} as interval_start
    from landed
)

select * from renamed
