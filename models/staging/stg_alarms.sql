-- depends_on: {{ ref('landing_checks') }}

with landed as (
    select * from {{ source('landing', 'alarms') }}
),

file_tables as (
    select * from {{ source('landing', 'file_tables') }}
),

renamed as (
    select
        landed.*,
        not list_contains(file_tables.signals, 'ended_at') as is_state_change
    from landed
    inner join file_tables using (source_file)
)

select * from renamed
