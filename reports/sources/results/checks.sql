select
    words(status) as status,
    table_name,
    concat_ws(': ', words(replace(expectation, 'expect_', '')), nullif(column_name, ''), message)
        as detail
from quality_checks
