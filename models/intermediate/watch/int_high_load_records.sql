-- depends_on: {{ ref('preparation_checks') }}
{{ config(materialized='monthly') }}

{# A judgement: so far below the knee of the curve that no median there feels the cut. #}
{% set min_load = 0.7 %}
{#
    A storm moves all its records alike, so each day gives only an hour at each degree of pitch. On
    La Haute Borne that takes a sixth off the error.
#}
{% set max_day_records = 6 %}

select
    turbine_id,
    interval_start,
    power_kw / rated_power_kw as load,
    pitch_deg,
    reference_wind_ms
from {{ ref('int_neighbour_records') }}
where load > {{ min_load }}
qualify
    row_number() over (
        partition by
            turbine_id, interval_start::date,
            floor(coalesce(pitch_deg, reference_wind_ms / {{ wind_bin_width_ms() }}))
        order by minute(interval_start), interval_start
    ) <= {{ max_day_records }}
order by turbine_id, interval_start
