select
    source_file,
    words(source) as source,
    rows_read,
    rows_landed,
    rows_set_aside,
    array_to_string(unused_columns, ', ') as unused_columns
from source_files
