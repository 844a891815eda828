-- depends_on: {{ ref('landing_checks') }}
{{ config(materialized='monthly') }}
{#
    One pass over the samples, without sorting them. Where a signal's samples are evenly spaced
    over a whole interval, these plain statistics are already the time-weighted ones.
#}
{% set signals = sampled_signals() %}

with samples as (
    select * from {{ source('landing', 'scada_samples') }}
),

summed as (
    select
        turbine_id,
        source_file,
        epoch_us(timestamp) // 600000000 as interval_number,
        min(source_line) as source_line,
        count(*) as row_count,
        bit_xor(hash(epoch_us(timestamp) % 600000000)) as spacing_hash,
        [
            {% for signal in signals %}
                {{ sample_statistics(signal) }},
            {% endfor %}
            null::struct(
                signal varchar, sample_count bigint, first_moment double, second_moment double,
                minimum double, maximum double
            )
        ] as statistics
    from samples
    group by all
),

even_spacings as (
    select
        row_count,
        bit_xor(hash(place * (600000000 // row_count))) as spacing_hash,
        true as is_even
    from (
        select
            row_count,
            unnest(range(row_count)) as place
        from (select distinct row_count from summed)
        where 600000000 % row_count = 0 and 600 / row_count <= {{ setting('sample_hold_limit_s') }}
    )
    group by row_count
),

per_signal as (
    select
        turbine_id,
        source_file,
        source_line,
        make_timestamp(interval_number * 600000000) as interval_start,
        row_count,
        is_even,
        unnest(statistics, recursive := true)  -- noqa: AL03
    from summed
    left join even_spacings using (row_count, spacing_hash)
),

judged as (
    select
        * exclude (row_count, is_even),
        count(*) over (partition by turbine_id, interval_start, signal) = 1 as has_one_file,
        sample_count = row_count and has_one_file as is_whole,
        coalesce(per_signal.is_even, false) and is_whole as is_even
    from per_signal
    where sample_count > 0
),

-- The ends of a stretch of even intervals need holding too: the first cuts off an earlier value,
-- and the last has one that may hold on. A stretch lies within a month.
followed as (
    select
        *,
        not coalesce(
            is_even
            and lag(if(is_even, interval_start, null)) over in_time
            = interval_start - interval 10 minutes
            and lead(if(is_even, interval_start, null)) over in_time
            = interval_start + interval 10 minutes,
            false
        ) as needs_holding
    from judged
    window in_time as (
        partition by turbine_id, signal, date_trunc('month', interval_start) order by interval_start
    )
)

select * from followed
