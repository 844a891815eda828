{# A turbine's power against each neighbour's, set against their usual ratio in each cell. #}

{# A judgement: fewer hours give neither a ratio nor its scatter. #}
{% set min_cell_hours = 8 %}
{# Keeps a weight finite where two turbines agree exactly. #}
{% set min_scatter = 1e-6 %}

with limit_weeks as (
    select * from {{ ref('int_limit_weeks') }}
),

cells as (
    select * from {{ ref('int_neighbour_cells') }}
    where week_start < (select whole_weeks_ended_at from {{ ref('int_whole_weeks') }})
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
