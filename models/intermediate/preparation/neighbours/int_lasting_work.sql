with events as (
    select * from {{ ref('maintenance_events') }}
),

categories as (
    select * from {{ ref('event_categories') }}
    where has_lasting_effect
),

logged as (
    select
        turbine_id,
        category,
        categories.category_group,
        is_studied,
        -- Add-ons leave the leading edge as it was.
        category in ('blade_repair', 'lep_and_blade_repair') as restores_blades,
        date_source,
        started_at::date
        - if(date_source = 'billing', {{ setting('billing_delay_days') }}::integer, 0) as first_day,
        greatest(started_at::date, (ended_at - interval 1 second)::date) as last_day,
        format(
            '{} {} {}',
            replace(category, '_', ' '),
            if(date_source = 'billing', 'billed on', 'on'),
            started_at::date
        ) as label
    from events
    inner join categories using (category)
),

-- A study with `before` and `after` only asks whether something changed. One with `work` says so.
declared as (
    select
        turbine_id,
        'other' as category,
        false as is_studied,
        false as restores_blades,
        'farm.yml' as date_source,
        before_last_day + 1 as first_day,
        after_first_day - 1 as last_day,
        format('the work of the study {} on {}', study_id, first_day) as label
    from {{ ref('farm_studies') }}
    where has_work_dates
)

select distinct * from logged
union all by name
select * from declared
