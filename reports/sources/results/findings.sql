select
    coalesce(turbine_id, 'Farm') as subject,
    words(kind) as kind,
    started_at,
    message
from data_findings
