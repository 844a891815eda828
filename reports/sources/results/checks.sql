with checks as (
    select * from quality_checks
    -- An earlier release's results have only the expectation's name.
    union all by name
    select null::varchar as rule
    where false
)

select
    words(status) as status,
    table_name,
    column_name,
    concat_ws(' ', coalesce(rule, words(replace(expectation, 'expect_', '')) || '.'), message)
        as detail
from checks
