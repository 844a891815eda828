-- depends_on: {{ ref('landed_files') }}
{% set row_tables = [
    'turbines', 'scada', 'scada_samples', 'alarms', 'alarm_codes', 'curtailment', 'maintenance',
    'era5', 'mast', 'power_curves', 'toggles'
] %}

with file_tables as (
    select * from {{ source('landing', 'file_tables') }}
),

landed as (
    {% for name in row_tables %}
        select
            source_file,
            count(*) as rows_landed
        from {{ source('landing', name) }}
        group by source_file
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

set_aside as (
    select
        source_file,
        count(*) as rows_set_aside
    from {{ source('landing', 'rows_set_aside') }}
    group by source_file
),

counted as (
    select
        source_file,
        source,
        vendor,
        holds_samples,
        signals,
        unused_columns,
        coalesce(rows_read, 0) as rows_read,
        coalesce(rows_landed, 0) as rows_landed,
        coalesce(rows_set_aside, 0) as rows_set_aside,
        coalesce(rows_landed, 0) + coalesce(rows_set_aside, 0) as rows_accounted_for
    from file_tables
    full join landed using (source_file)
    full join set_aside using (source_file)
)

select * from counted
