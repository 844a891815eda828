with items as (
    select
        turbine_id,
        min(priority) as priority,
        count(*) as item_count,
        bool_or(is_established and kind = 'loss') as has_loss
    from attention_items
    group by turbine_id
),

sectors as (
    select
        turbine_id,
        string_agg(format('{}° to {}°', from_deg, to_deg), ', ' order by from_deg) as free_sectors
    from free_sectors
    group by turbine_id
)

select
    page_key(turbine_id) as turbine_key,
    turbine_link(turbine_id) as link,
    turbine_id,
    east_m,
    north_m,
    last_record_at,
    normal_pct,
    status,
    reason,
    detectable_pct,
    free_sectors,
    priority,
    coalesce(item_count, 0) as item_count,
    case
        when has_loss then 'Losing energy'
        when priority is not null then 'To be checked'
        when status = 'ok' then 'Nothing found'
        else 'Not watched'
    end as state
from turbines
inner join turbine_watches using (turbine_id)
left join items using (turbine_id)
left join sectors using (turbine_id)
