{#
    How often each wind occurs in a long-term year: at each turbine, and by ERA5's speed and
    direction. Whole per cents are enough, and seldom change with a new day.
#}

{# As WIND_BIN_MS of the fit. #}
{% set wind_bin_ms = 2 %}
{# The calendar's shortest month. #}
{% set shortest_month_hours = 28 * 24 %}
{# A judgement: a year of the farm's own wind, with some gaps, may stand for the long term. #}
{% set min_site_years = 0.9 %}

with era5 as (
    select
        sqrt(wind_east_ms * wind_east_ms + wind_north_ms * wind_north_ms) as wind_ms,
        {{ circular_mean_deg('-wind_east_ms', '-wind_north_ms') }} as direction_deg,
        month(valid_time) as month_of_year,
        1 / greatest(count(*) over (partition by month_of_year), {{ shortest_month_hours }})
            as weight
    from {{ ref('int_era5_hours') }}
    where wind_east_ms is not null and wind_north_ms is not null
    qualify count(distinct month_of_year) over () = 12
),

weights as (
    select
        unnest(['era5_ms', 'era5_deg']) as source,
        unnest([
            {{ bin_centre('wind_ms', wind_bin_ms) }}, {{ climate_sector_deg('direction_deg') }}
        ]) as bin,
        weight
    from era5
    union all
    select
        'turbine ' || turbine_id as source,
        {{ bin_centre('bin_ms', wind_bin_ms) }} as bin,
        frequency_pct as weight
    from {{ ref('long_term_wind') }}
    where year_count >= {{ min_site_years }}
)

select
    source,
    bin,
    round(100 * sum(weight) / sum(sum(weight)) over (partition by source)) as frequency_pct
from weights
group by source, bin
