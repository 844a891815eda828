with toggle_rows as (
    select * from {{ ref('int_toggle_rows') }}
),

edges as (
    select
        source,
        turbine_id,
        is_on,
        unnest([started_at, ended_at]) as instant,
        unnest([1, -1]) as step
    from toggle_rows
),

-- From each instant on. Under no row, or under rows that disagree, there is no state.
states as (
    select
        source,
        turbine_id,
        instant,
        sum(sum(if(is_on, step, 0))) over in_time > 0 as says_on,
        sum(sum(if(is_on, 0, step))) over in_time > 0 as says_off,
        if(says_on = says_off, null, says_on) as state
    from edges
    group by source, turbine_id, instant
    window in_time as (partition by source, turbine_id order by instant)
),

changes as (
    select * from states
    qualify
        state is distinct from lag(state) over (partition by source, turbine_id order by instant)
),

spells as (
    select
        source,
        turbine_id,
        instant as started_at,
        lead(instant) over (partition by source, turbine_id order by instant) as ended_at,
        state as is_on
    from changes
)

select * from spells
where is_on is not null
