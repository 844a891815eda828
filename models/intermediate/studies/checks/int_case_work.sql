with cases as (
    select * from {{ ref('int_cases') }}
),

-- Work within days of the change is at the change, since logs are not exact.
placed_work as (
    select
        case_id,
        origin,
        spans.*,
        spans.category = 'wind_sensor_replacement' as is_sensor,
        if(
            date_source = 'billing',
            last_day >= before_last_day - {{ log_slack_days() }}
            and first_day <= after_first_day + {{ log_slack_days() }},
            first_day >= before_last_day - {{ log_slack_days() }}
            and last_day <= after_first_day + {{ log_slack_days() }}
        ) as is_at_change
    from cases
    inner join {{ ref('int_lasting_work') }} as spans using (turbine_id)
    where first_day <= after_last_day and last_day >= before_first_day
),

-- A bill is taken for that of the work at the change, unless that work was of another kind.
judged_work as (
    select
        *,
        list(category_group) filter (
            where is_at_change and not is_sensor and date_source not in ('billing', 'farm.yml')
        ) over (partition by case_id) as groups_at_change,
        not is_at_change
        or (origin = 'maintenance_log' and not is_studied)
        or (date_source = 'billing' and not coalesce(category_group in groups_at_change, true))
            as is_other
    from placed_work
),

own_work as (
    select
        case_id,
        min(label) filter (where is_sensor) as sensor_work,
        bool_or(is_sensor and is_at_change) as has_sensor_work_at_change,
        min(label) filter (where is_other and not is_sensor) as other_work,
        list(distinct category order by category)
        filter (where not is_other and not is_sensor and date_source <> 'farm.yml') as logged
    from judged_work
    group by case_id
),

kinds as (
    select
        case_id,
        sensor_work,
        other_work,
        logged,
        -- What the log adds to a stated category counts too, since it may move the anemometer.
        coalesce(
            nullif(list_sort(list_distinct(list_append(logged, cases.category))), []),
            if(has_sensor_work_at_change, ['wind_sensor_replacement'], ['other'])
        ) as categories
    from cases
    left join own_work using (case_id)
)

select * from kinds
