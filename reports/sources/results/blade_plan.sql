select
    * replace (capitalised(action) as action),
    page_key(turbine_id) as turbine_key,
    turbine_link(turbine_id) as link
from blade_plan
