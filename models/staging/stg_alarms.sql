-- depends_on: {{ ref('landing_checks') }}

with landed as (
    select * from {{ source('landing', 'alarms') }}
),

file_tables as (
    select * from {{ source('landing', 'file_tables') }}
),

renamed as (
    select
        landed.* exclude (ended_at, duration),
        -- A bare number could be seconds, minutes or hours.
        coalesce(landed.ended_at, landed.started_at + try_cast(
            if(regexp_matches(landed.duration, '[:a-z]'), landed.duration, null) as interval
        )) as ended_at,
        not list_has_any(file_tables.signals, ['ended_at', 'duration']) as is_state_change
    from landed
    inner join file_tables using (source_file)
)

select * from renamed
