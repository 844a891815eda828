-- depends_on: {{ ref('preparation_checks') }}
{# The limits by month, so that a new one does not have all earlier months valued again. #}

select distinct
    turbine_id,
    limit_id,
    date_trunc('month', interval_start) as month_start,
    limit_kw,
    is_standing and pattern in ('always', 'farm') as is_standing_cap,
    greatest(started_at, month_start) as in_force_from,
    least(ended_at, month_start + interval 1 month) as in_force_to
from {{ ref('int_limit_intervals') }}
inner join {{ ref('int_operating_limits') }} using (turbine_id, limit_id)
