with row_counts as (
    select * from {{ ref('landed_row_counts') }}
),

with_required_source as (
    select
        source,
        source_file,
        rows_landed
    from row_counts
    where source is not null
    union all
    select
        'scada' as source,
        null as source_file,
        0 as rows_landed
),

counted as (
    select
        source,
        count(source_file) as file_count,
        sum(rows_landed)::bigint as rows_landed
    from with_required_source
    group by source
)

select * from counted
