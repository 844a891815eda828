{#
    A turbine's power against each neighbour's, by the neighbour's direction and load. None of the
    turbine's own sensors is read, and its own power selects nothing.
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
{# A judgement: fewer hours give neither a ratio nor its scatter. #}
{% set min_cell_hours = 8 %}
{# Keeps a weight finite where two turbines agree exactly. #}
{% set min_scatter = 1e-6 %}

with records as (
    select * from {{ ref('int_neighbour_records') }}
),

limit_weeks as (
    select * from {{ ref('int_limit_weeks') }}
),

neighbours as (
    select * from {{ ref('int_watch_neighbours') }}
    cross join {{ ref('int_whole_weeks') }}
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

cells as (
    select
        neighbours.turbine_id,
        neighbours.neighbour_id,
        date_trunc('week', own.hour_start) as week_start,
        week_start < neighbours.reference_ended_at as is_reference,
        other.sector,
        other.load > {{ windy_load }} as is_windy,
        list_concat(own.limits, other.limits) as limits,
        sum(other.hour_weight) as hour_count,
        sum(other.hour_weight * own.load) as own_sum,
        sum(other.hour_weight * other.load) as other_sum,
        sum(other.hour_weight * own.load * own.load / other.load) as square_sum
    from neighbours
    inner join hours as own on neighbours.turbine_id = own.turbine_id
    inner join hours as other
        on neighbours.neighbour_id = other.turbine_id and own.hour_start = other.hour_start
    where
        other.load between {{ min_load }} and {{ max_load }}
        and own.has_usual_wakes and other.has_usual_wakes
        and own.hour_start < neighbours.whole_weeks_ended_at
    group by all
),

-- What a limit of either turbine takes from a week is left out of that week's ratios too.
limited as (
    select
        cells.*,
        list_concat(own.limits, other.limits, []) as left_out
    from cells
    left join limit_weeks as own using (turbine_id, week_start)
    left join limit_weeks as other
        on cells.neighbour_id = other.turbine_id and cells.week_start = other.week_start
),

compared as (
    select distinct
        turbine_id,
        neighbour_id,
        left_out
    from limited
),

ratios as (
    select
        turbine_id,
        neighbour_id,
        left_out,
        sector,
        is_windy,
        sum(own_sum) / sum(other_sum) as ratio,
        (sum(square_sum) - ratio * sum(own_sum)) / (ratio * (sum(hour_count) - 1)) as scatter
    from cells
    inner join compared using (turbine_id, neighbour_id)
    where is_reference and not coalesce(list_has_any(limits, left_out), false)
    group by all
    having {{ repeatable('sum(hour_count)') }} >= {{ min_cell_hours }} and ratio > 0
),

-- In a wake, the ratio swings with a few degrees of direction, and counts for less.
weighted as (
    select
        *,
        1 / greatest(
            scatter,
            median(scatter) over (partition by turbine_id, neighbour_id, left_out, is_windy),
            {{ min_scatter }}
        ) as weight
    from ratios
),

weeks as (
    select
        turbine_id,
        neighbour_id,
        week_start,
        100 * (sum(weight * own_sum) / sum(weight * ratio * other_sum) - 1) as residual,
        sum(other_sum) / sum(limited.hour_count) as load,
        sum(limited.hour_count) as hour_count
    from limited
    inner join weighted using (turbine_id, neighbour_id, left_out, sector, is_windy)
    where not coalesce(list_has_any(limits, left_out), false)
    group by all
    having {{ repeatable('sum(limited.hour_count)') }} >= {{ min_week_hours() }}
)

select {{ all_with_repeatable(['residual', 'load', 'hour_count']) }} from weeks
order by turbine_id, neighbour_id, week_start
