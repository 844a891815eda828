{#
    The signals are watched once the turbine and its neighbours all have their reference curves. The
    weekly model needs none, and waits only for a reference period that farm.yml states.
#}

{# A judgement: further neighbours take little more off the weekly model's error, and cost time. #}
{% set nearest_count = 4 %}

with neighbours as (
    select
        turbine_id,
        list(neighbour_id order by neighbour_id) as neighbour_ids,
        list(neighbour_id order by distance_m, neighbour_id)[:{{ nearest_count }}] as nearest_ids,
        max(neighbour_reference_ended_at) as neighbours_ready_at
    from {{ ref('int_watch_neighbours') }}
    group by turbine_id
),

stated as (
    select is_stated from {{ ref('farm_settings') }}
    where name = 'reference_days'
),

watches as (
    select
        * exclude (neighbour_ids, nearest_ids, neighbours_ready_at, is_stated),
        coalesce(neighbour_ids, []) as neighbour_ids,
        coalesce(nearest_ids, []) as nearest_ids,
        greatest(reference_ended_at, neighbours_ready_at) as watched_from,
        if(is_stated, watched_from, reference_started_at) as modelled_from
    from {{ ref('int_reference_periods') }}
    cross join {{ ref('int_whole_weeks') }}
    cross join stated
    left join neighbours using (turbine_id)
)

select * from watches
