-- depends_on: {{ ref('preparation_checks') }}
{#
    A knocked vane turns the nacelle and still reads zero, so it shows as a step of northing. A
    nacelle that no longer follows its vane shows in the angle between the two.
#}

{# A judgement: the vane's mean over two weeks of running is steady to a degree or two. #}
{% set vane_days = 14 %}
{% set min_vane_days = 7 %}
{# A judgement: three hours of running stand for a day. #}
{% set min_day_records = 18 %}
{# A judgement: smaller jumps are many, and cost next to nothing. #}
{% set min_jump_deg = 3 %}

with vane_days as (
    select
        turbine_id,
        date_trunc('day', interval_start)::timestamp as jumped_at,
        {{ repeatable('avg(sin(radians(yaw_error_deg)))') }} as sine,
        {{ repeatable('avg(cos(radians(yaw_error_deg)))') }} as cosine
    from {{ ref('int_records_flagged') }}
    where exclusion_reason is null and yaw_error_deg is not null
    group by all
    having count(*) >= {{ min_day_records }}
),

vane_levels as (
    select
        turbine_id,
        jumped_at,
        {% for side in ['earlier', 'later'] %}
            {{ circular_mean_deg('avg(sine) over ' ~ side, 'avg(cosine) over ' ~ side) }}
                as {{ side }}_deg,
        {% endfor %}
        least(count(*) over earlier, count(*) over later) as day_count
    from vane_days
    window
        earlier as (
            partition by turbine_id order by jumped_at
            rows between {{ vane_days }} preceding and 1 preceding
        ),
        later as (
            partition by turbine_id order by jumped_at
            rows between current row and {{ vane_days - 1 }} following
        )
),

vane_jumps as (
    select
        turbine_id,
        jumped_at,
        {{ repeatable(signed_deg('later_deg - earlier_deg')) }} as jump_deg
    from vane_levels
    where day_count >= {{ min_vane_days }}
    qualify abs(jump_deg) = max(abs(jump_deg)) over (
        partition by turbine_id order by jumped_at
        rows between {{ vane_days - 1 }} preceding and {{ vane_days - 1 }} following
    )
),

jumps as (
    select
        turbine_id,
        'vane_deg' as signal,
        jumped_at,
        jump_deg
    from vane_jumps
    union all
    select
        turbine_id,
        signal,
        started_at as jumped_at,
        step_deg as jump_deg
    from {{ ref('fitted_direction_offsets') }}
)

select * from jumps
where abs(jump_deg) >= {{ min_jump_deg }}
order by turbine_id, jumped_at, signal
