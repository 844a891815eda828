-- depends_on: {{ ref('preparation_checks') }}

select * from {{ ref('farm_details') }}
