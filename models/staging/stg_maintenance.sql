-- depends_on: {{ ref('landing_checks') }}

with landed as (
    select * from {{ source('landing', 'maintenance') }}
),

renamed as (
    select
        * exclude (category, date_source),
        category as logged_category,
        case
            when date_source is null or lower(date_source) like 'field%' then 'field'
            when regexp_matches(lower(date_source), '^(bill|invoic|account|sap)') then 'billing'
            else 'unknown'
        end as date_source
    from landed
)

select * from renamed
