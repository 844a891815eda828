with toggle_rows as (
    select * from {{ ref('int_toggle_rows') }}
),

contradicting as (
    select * from toggle_rows
    where not is_part and ended_at > started_at
    window so_far as (partition by source, turbine_id order by started_at, is_on, ended_at)
    qualify
        started_at < if(
            is_on,
            max(if(is_on, null, ended_at)) over so_far,
            max(if(is_on, ended_at, null)) over so_far
        )
),

conflicts as (
    select
        turbine_id,
        'conflicting_toggle' as kind,
        min(started_at) as started_at,
        format(
            'The toggle is both on and off in {}, first in {}, line {}. The time in which rows '
            || 'disagree has no state. Correct or remove the wrong ones.',
            {{ counted('count(*)', 'place') }},
            arg_min(source_file, (started_at, source_file, source_line)),
            arg_min(source_line, (started_at, source_file, source_line))
        ) as message
    from contradicting
    group by source, turbine_id
),

holes as (
    select
        turbine_id,
        'toggle_gap' as kind,
        min(ended_at) as started_at,
        format(
            'Rows of the toggle''s state seem to be missing in {}, first after {}, line {}. Those '
            || '{:,.1f} hours have no state. If the state did last, give the rows an ended_at in a '
            || 'log in toggles/.',
            {{ counted('count(*)', 'place') }},
            arg_min(source_file, (started_at, source_file, source_line)),
            arg_min(source_line, (started_at, source_file, source_line)),
            sum(epoch_ms(hole_ended_at) - epoch_ms(ended_at))::double / 3600000
        ) as message
    from toggle_rows
    where hole_ended_at is not null
    group by source, turbine_id
),

one_sided as (
    select
        turbine_id,
        'one_toggle_state' as kind,
        min(started_at) as started_at,
        format(
            '{0} lists only times when the toggle was {1}. The time between them has no state, and '
            || 'is not taken for {2}. Add the rows for {2}.',
            min(source_file),
            if(bool_and(is_on), 'on', 'off'),
            if(bool_and(is_on), 'off', 'on')
        ) as message
    from toggle_rows
    where source = 'log'
    group by turbine_id
    having count(distinct is_on) = 1
)

select * from conflicts
union all by name
select * from holes
union all by name
select * from one_sided
