select
    * exclude (study_id, scope, turbine_id),
    page_key(study_id) as study_key,
    if(scope = 'turbine', page_key(turbine_id), scope) as result_key
from toggle_parts
