select
    attention_items.*,
    currency,
    annual_loss_mwh * price_per_mwh as annual_loss_value,
    page_key(turbine_id) as turbine_key,
    coalesce(study_link(study_id), turbine_link(turbine_id)) as link,
    case kind
        when 'loss' then if(is_established, 'Losing energy', 'May be losing energy')
        when 'worth_a_look' then 'Worth a look'
        when 'wear' then 'May be wearing'
        when 'study_loss' then if(is_established, 'Lost energy in a study', 'May have lost energy')
        when 'anemometer' then 'Anemometer may have shifted'
        when 'meter' then 'Power meter has shifted'
        when 'rating' then 'Less power at full load'
        when 'uneven_pitch' then 'Blades differ in pitch'
        when 'unlogged_update' then 'Controller changed, not in the log'
        when 'unlogged_limit' then 'Held back, not in the log'
        when 'not_watched' then 'No longer watched'
        when 'farm_wear' then 'All turbines may be wearing'
    end as headline
from attention_items
cross join farm
