-- depends_on: {{ ref('landing_checks') }}

with landed as (
    select * from {{ source('landing', 'alarm_codes') }}
),

latest as (
    select
        code,
        message,
        severity
    from landed
    qualify row_number() over (partition by code order by source_file desc, source_line desc) = 1
)

select * from latest
