-- depends_on: {{ ref('preparation_checks') }}
{# The speed that each turbine's integral uses, and whether its blades pitch inside the band. #}

with records as (
    select * from {{ ref('int_records_flagged') }}
    where
        100 * power_kw / rated_power_kw
        between {{ setting('tpi_band_from_pct') }} and {{ setting('tpi_band_to_pct') }}
)

select
    turbine_id,
    case
        when 2 * count(generator_speed_rpm) > count(rotor_speed_rpm) then 'generator_speed_rpm'
        when count(rotor_speed_rpm) > 0 then 'rotor_speed_rpm'
    end as speed_signal,
    100 * avg((pitch_deg - fine_pitch_deg > 0.5)::integer) as pitching_pct
from records
where exclusion_reason is null
group by turbine_id
