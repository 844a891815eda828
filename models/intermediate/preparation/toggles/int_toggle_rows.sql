-- depends_on: {{ ref('staging_checks') }}
{#
    A row without an end lasts until the next, unless the rows of its state nearby show that some
    are missing. Judging by those nearby lets the cycle differ between states and between campaigns.
#}

{# A judgement: enough rows on either side for quartiles, and the fewest that show a rhythm. #}
{% set nearby_rows = 12 %}
{% set min_rows = 5 %}
{# A judgement: the quartiles of a timer's spells are no further apart than this. #}
{% set max_regular_ratio = 1.25 %}
{# Halfway to the double length that one lost row leaves. #}
{% set regular_hole_factor = 1.5 %}
{# A judgement: spells of random length hardly ever pass their upper quartile by this much. #}
{% set irregular_hole_factor = 10 %}
{# A judgement: most rows of a sampled log repeat the state, and next to none of one of switches. #}
{% set min_sampled_repeats = 0.6 %}
{% set max_switching_repeats = 0.1 %}
{# Half as long again as the longest spell that a schedule in farm.yml may have. #}
{% set longest_s = 42 * 86400 %}
{# One record, for a row with no other to go by. #}
{% set lone_s = 600 %}
{% set series = 'source, turbine_id, is_record' %}
{% set likeness = "(on_share, date_trunc('minute', started_at), ended_at is null)" %}

with states as not materialized (
    select * from {{ ref('stg_toggles') }}
),

-- Of a minute's samples in one state, the first and the last say it all.
thinned as (
    select * from states
    window in_time as (partition by {{ series }} order by started_at, on_share, ended_at)
    qualify
        ended_at is not null
        or coalesce(on_share not in (0, 1), true)
        {% for neighbour in ['lag', 'lead'] %}
            or {{ neighbour }}({{ likeness }}) over in_time is distinct from {{ likeness }}
        {% endfor %}
),

different as (
    select
        * exclude (source_file, source_line),
        min((source_file, source_line))[1] as source_file,
        min((source_file, source_line))[2] as source_line
    from thinned
    group by all
),

instants as (
    select
        {{ series }},
        started_at,
        lead(started_at) over in_time as next_at,
        lead(min(on_share)) over in_time as next_share
    from different
    where not is_record
    group by {{ series }}, started_at
    window in_time as (partition by {{ series }} order by started_at)
),

followed as (
    select
        different.*,
        instants.next_at,
        coalesce(different.on_share = instants.next_share, false) as is_repeated,
        epoch(coalesce(different.ended_at, instants.next_at) - different.started_at) as length_s,
        if(length_s <= {{ longest_s }}, length_s, null) as possible_s
    from different
    inner join instants
        on
            different.source = instants.source
            and different.turbine_id is not distinct from instants.turbine_id
            and different.is_record = instants.is_record
            and different.started_at = instants.started_at
),

compared as (
    select
        *,
        count(possible_s) over alike >= {{ min_rows }} as has_rhythm,
        avg(is_repeated::integer) over alike as repeats,
        quantile_disc(possible_s, 0.75) over alike as long_s,
        coalesce(
            quantile_disc(possible_s, 0.25) over alike, min(possible_s) over nearby, {{ lone_s }}
        ) as short_s,
        -- A mean over a switch is one of the samples around it, not of its like.
        median(possible_s) over nearby as step_s
    from followed
    window
        alike as (
            partition by {{ series }}, on_share order by started_at, ended_at
            rows between {{ nearby_rows }} preceding and {{ nearby_rows }} following
        ),
        nearby as (
            partition by {{ series }} order by started_at, on_share, ended_at
            rows between {{ nearby_rows }} preceding and {{ nearby_rows }} following
        )
),

judged as (
    select
        *,
        long_s <= {{ max_regular_ratio }} * short_s
        or repeats >= {{ min_sampled_repeats }} as is_regular,
        case
            when ended_at is not null or length_s <= {{ setting('sample_hold_limit_s') }} then null
            when possible_s is null then short_s
            when on_share not in (0, 1) and length_s > {{ regular_hole_factor }} * step_s then 0
            when not has_rhythm then null
            when is_regular then if(length_s > {{ regular_hole_factor }} * long_s, short_s, null)
            -- Two switches to one state: the one between is lost, and could be anywhere.
            when is_repeated and repeats <= {{ max_switching_repeats }} then 0
            when length_s > {{ irregular_hole_factor }} * long_s then short_s
        end as cut_to_s
    from compared
),

ended as (
    select
        {{ series }},
        started_at,
        case
            -- An end such as 10:49:59 includes its second.
            when epoch(next_at - ended_at) between 0 and 1 then next_at
            else coalesce(ended_at, started_at + to_seconds(cut_to_s), next_at)
        end as ended_at,
        on_share,
        source_file,
        source_line,
        if(cut_to_s is null, null, next_at) as hole_ended_at
    from judged
    union all by name
    select * from different
    where is_record
),

-- A mean between on and off says when the switch was, if the state before and after is known.
placed as (
    select
        *,
        lag(on_share) over in_time = 1 as was_on,
        case
            when
                on_share not in (0, 1)
                and (lag(on_share) over in_time, lead(on_share) over in_time) in ((0, 1), (1, 0))
                and lag(ended_at) over in_time = started_at
                and lead(started_at) over in_time = ended_at
                then started_at + to_seconds(
                    round(epoch(ended_at - started_at) * if(was_on, on_share, 1 - on_share))
                )
        end as switched_at
    from ended
    window in_time as (partition by {{ series }} order by started_at, on_share, ended_at)
),

whole as (
    select
        * exclude (is_record, on_share, was_on, switched_at),
        on_share = 1 as is_on,
        false as is_part
    from placed
    where on_share in (0, 1)
),

parts as (
    select
        source,
        turbine_id,
        unnest([started_at, switched_at]) as started_at,
        unnest([switched_at, ended_at]) as ended_at,
        unnest([was_on, not was_on]) as is_on,
        source_file,
        source_line,
        true as is_part
    from placed
    where switched_at is not null
)

select * from whole
union all by name
select * from parts
