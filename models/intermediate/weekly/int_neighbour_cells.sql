{{ config(materialized='monthly', meta={'reach': {'margin_days': 7}}) }}
{#
    Sums of a turbine's load and each neighbour's, by the neighbour's direction and load. None of
    the turbine's own sensors is read, and its own power selects nothing.
#}

{# A judgement: a third of the narrowest disturbed sector, so that a wake has bins of its own. #}
{% set sector_deg = 10 %}
{# A judgement: a stopped turbine far off or to one side leaves the hour usable. #}
{% set max_lifted_wake = 0.1 %}
{# A judgement: near cut-in a ratio is noise, and towards rated either turbine may be capped. #}
{% set min_load = 0.03 %}
{% set max_load = 0.65 %}
{# A judgement: the ratio and its scatter differ in light wind, so that is learnt apart. #}
{% set windy_load = 0.2 %}

with records as (
    select * from {{ ref('int_neighbour_records') }}
),

neighbours as (
    select * from {{ ref('int_watch_neighbours') }}
),

hours as (
    select
        turbine_id,
        date_trunc('hour', interval_start) as hour_start,
        {{ repeatable('avg(power_kw / rated_power_kw)') }} as load,
        coalesce(floor({{ circular_mean_deg(
            'sum(sin(radians(direction_deg)))', 'sum(cos(radians(direction_deg)))'
        ) }} / {{ sector_deg }}), -1)::integer as sector,
        avg({{ frost_weight('air_temperature_c') }}) as hour_weight,
        max(lifted_wake_as_test) < {{ max_lifted_wake }} as has_usual_wakes,
        list_sort(list_distinct(flatten(
            list({{ limit_keys('turbine_id', 'limit_spans') }})
            filter (where limit_spans is not null)
        ))) as limits
    from records
    group by all
    having count(*) = 6
),

-- Left to itself, the planner first pairs every two turbines of an hour.
own as materialized (
    select * from neighbours
    inner join hours using (turbine_id)
    where has_usual_wakes
),

cells as (
    select
        own.turbine_id,
        own.neighbour_id,
        date_trunc('week', own.hour_start) as week_start,
        week_start < own.reference_ended_at as is_reference,
        other.sector,
        other.load > {{ windy_load }} as is_windy,
        list_concat(own.limits, other.limits) as limits,
        sum(other.hour_weight) as hour_count,
        sum(other.hour_weight * own.load) as own_sum,
        sum(other.hour_weight * other.load) as other_sum,
        sum(other.hour_weight * own.load * own.load / other.load) as square_sum
    from own
    inner join hours as other
        on own.neighbour_id = other.turbine_id and own.hour_start = other.hour_start
    where
        other.load between {{ min_load }} and {{ max_load }}
        and other.has_usual_wakes
    group by all
)

select
    *,
    date_trunc('month', week_start) as month_start
from cells
