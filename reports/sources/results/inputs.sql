select
    words(source) as source,
    count(*) as file_count,
    sum(rows_read) as rows_read,
    sum(rows_set_aside) as rows_set_aside,
    -- A farm with a file for each day has thousands.
    if(
        count(*) > 2,
        min(source_file) || ' to ' || max(source_file),
        string_agg(source_file, ', ' order by source_file)
    ) as files,
    array_to_string(list_sort(list_distinct(flatten(list(signals)))), ', ') as signals
from source_files
group by source_files.source
