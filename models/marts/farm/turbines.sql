-- depends_on: {{ ref('preparation_checks') }}

select * from {{ ref('stg_turbines') }}
order by turbine_id
