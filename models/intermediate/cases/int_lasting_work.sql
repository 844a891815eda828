with events as (
    select * from {{ ref('maintenance_events') }}
),

categories as (
    select * from {{ ref('event_categories') }}
    where has_lasting_effect
),

spans as (
    select
        turbine_id,
        category,
        is_studied,
        date_source,
        started_at::date as logged_day,
        logged_day - if(date_source = 'billing', {{ setting('billing_delay_days') }}::integer, 0)
            as first_day,
        greatest(logged_day, (ended_at - interval 1 second)::date) as last_day
    from events
    inner join categories using (category)
)

select distinct * from spans
