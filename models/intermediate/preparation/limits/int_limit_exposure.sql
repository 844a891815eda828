{{ config(materialized='monthly') }}
{#
    At any date, the records whose conditions are those in which one of the turbine's standing limits
    could bind. Its own power plays no part, nor its anemometer while a neighbour has one.
#}

with limits as (
    select * from {{ ref('int_limit_conditions') }}
),

operating as not materialized (
    select * from {{ ref('int_records_operating') }}
),

neighbours as (
    select distinct
        turbine_id,
        unnest(neighbour_ids) as neighbour_id
    from limits
    where binding_ms is not null
),

surroundings as (
    select
        neighbours.turbine_id,
        operating.interval_start,
        max(coalesce(operating.normalised_wind_speed_ms, operating.clock_wind_ms)) as around_ms
    from neighbours
    inner join operating on neighbours.neighbour_id = operating.turbine_id
    where not (operating.is_implausible or operating.is_excluded_by_user)
    group by all
),

records as (
    select
        limits.*,
        operating.interval_start,
        coalesce(around_ms, normalised_wind_speed_ms) as wind_ms,
        case pattern
            when 'hour_of_day' then hour(interval_start)
            when 'direction' then wind_direction_deg
            when 'temperature' then air_temperature_c
        end as reading
    from limits
    inner join operating using (turbine_id)
    left join surroundings using (turbine_id, interval_start)
    left join {{ ref('int_directions') }} using (turbine_id, interval_start)
)

select
    turbine_id,
    interval_start,
    list({ 'first_day': first_day, 'last_day': last_day } order by first_day, last_day)
        as limit_spans
from records
-- Where the conditions are not known, it could bind.
where
    case
        when pattern = 'always' then wind_ms > binding_ms
        when condition_to is null then reading >= condition_from
        when condition_from is null then reading < condition_to
        when condition_from < condition_to
            then reading >= condition_from and reading < condition_to
        else reading >= condition_from or reading < condition_to
    end is distinct from false
group by all
