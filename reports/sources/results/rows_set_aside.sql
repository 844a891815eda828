select
    source_file,
    source_line,
    reason,
    content
from rows_set_aside
qualify
    row_number() over (partition by source_file order by is_unreadable desc, source_line asc)
    <= 20
