{# With the setting off and settled, a turbine is its usual self. #}

select distinct
    turbine_id,
    interval_start
from {{ ref('int_toggle_states') }}
where is_on or unsettled is not null
