with studies as (
    select * from {{ ref('int_case_periods') }}
    where study_id is not null
),

bins as (
    select * from {{ ref('int_study_bins') }}
),

counted as (
    select
        study_id,
        turbine_id,
        period,
        sum(record_count) as record_count
    from bins
    where member_id = turbine_id
    group by all
),

periods as (
    select
        study_id,
        turbine_id,
        period,
        studies.first_day,
        studies.last_day,
        studies.controls,
        coalesce(counted.record_count, 0)::bigint as record_count
    from studies
    left join counted using (study_id, turbine_id, period)
)

select * from periods
union all by name
select
    study_id,
    turbine_id,
    'toggle' as period,
    coalesce(members.first_day, results.first_day) as first_day,
    coalesce(members.last_day, results.last_day) as last_day,
    results.controls,
    coalesce(record_count, 0) as record_count
from {{ ref('int_toggle_results') }} as results
inner join {{ ref('farm_toggles') }} as members using (study_id, turbine_id)
order by study_id, turbine_id, first_day
