{# Whatever else may have moved a turbine's indices for good, with the days in which it may lie. #}

with work_spans as (
    select * exclude (is_studied) from {{ ref('int_lasting_work') }}
),

unlogged as (
    select
        turbine_id,
        'controller_update' as category,
        'controller' as category_group,
        'curves' as date_source,
        week_start::date as first_day,
        first_day + 6 as last_day,
        format('an unlogged controller update about {}', first_day) as label
    from {{ ref('controller_updates') }}
    where is_certain and not is_logged
),

-- With one neighbour, work on it looks like the opposite on this turbine.
next_door as (
    select
        work_spans.* replace (
            watches.turbine_id as turbine_id,
            'neighbour' as category,
            format('{} at {}', label, work_spans.turbine_id) as label
        )
    from {{ ref('int_watches') }} as watches
    inner join work_spans on watches.neighbour_ids = [work_spans.turbine_id]
)

select * from work_spans
union all by name
select * from unlogged
union all by name
select * from next_door
