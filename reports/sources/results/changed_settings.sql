select
    name,
    format('{:g}', value::double) as value,
    format('{:g}', default_value::double) as default_value,
    unit,
    description
from settings
where settings.value is distinct from settings.default_value
