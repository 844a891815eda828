{# Inside a large farm no sector is free, and a chart of all sectors is better than none. #}

select
    turbine_id,
    round({{ setting('ewma_free_sectors_only') }}) = 1
    and count_if(not is_disturbed_sector) / 6 >= least(
        {{ setting('min_curve_hours') }}, count(*) / 6
    ) as uses_free_sectors
from {{ ref('int_records_flagged') }}
inner join {{ ref('int_reference_periods') }} using (turbine_id)
where exclusion_reason is null and interval_start < reference_ended_at
group by turbine_id
