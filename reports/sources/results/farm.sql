with fleet as (
    select
        count(*) as turbine_count,
        count(first_record_at) as recorded_count,
        min(first_record_at) as first_day,
        max(last_record_at) as last_day,
        sum(record_count) as record_count,
        sum(record_count * normal_pct) / sum(record_count) as normal_pct
    from turbines
),

watched as (
    select
        count_if(status = 'ok') as watched_count,
        median(detectable_pct) filter (where status = 'ok') as detectable_pct,
        min(reason) as unwatched_reason
    from turbine_watches
)

select
    name,
    currency,
    fleet.*,
    watched.*,
    (select count(*) from attention_items) as item_count,
    (select count(*) from data_findings) as finding_count,
    (select sum(rows_read) from source_files) as rows_read,
    (select sum(rows_set_aside) from source_files) as rows_set_aside,
    (select count(*) from quality_checks) as check_count,
    (select count_if(status = 'warned') from quality_checks) as warning_count
from farm
cross join fleet
cross join watched
