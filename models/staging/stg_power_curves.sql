-- depends_on: {{ ref('landing_checks') }}
{{ config(materialized='view') }}

select * from {{ source('landing', 'power_curves') }}
