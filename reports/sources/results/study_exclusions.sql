with members as (
    select * from study_members()
),

days as (
    select
        turbine_id,
        interval_start::date as on_day,
        exclusion_reason,
        count(*) as record_count
    from turbine_records
    semi join members using (turbine_id)
    group by all
),

-- A day of a control that serves several test turbines counts once.
member_days as (
    select distinct
        members.study_id,
        members.is_test,
        members.period,
        days.*
    from members
    inner join days
        on
            members.turbine_id = days.turbine_id
            and days.on_day between members.first_day and members.last_day
),

rules as (
    select distinct
        step,
        exclusion_funnel.rule as reason,
        description
    from exclusion_funnel
),

-- What other studies leave out as toggled is the very thing that a toggle study reads.
counted as (
    select
        study_id,
        if(period = 'toggle', nullif(exclusion_reason, 'toggled'), exclusion_reason) as reason,
        grouping(reason) = 1 as is_total,
        sum(record_count * (is_test and period = 'before')::integer) as test_before,
        sum(record_count * (is_test and period = 'after')::integer) as test_after,
        sum(record_count * (is_test and period = 'toggle')::integer) as test_toggled,
        sum(record_count * (not is_test and period = 'before')::integer) as controls_before,
        sum(record_count * (not is_test and period = 'after')::integer) as controls_after,
        sum(record_count * (not is_test and period = 'toggle')::integer) as controls_toggled
    from member_days
    group by study_id, rollup (reason)
)

select
    counted.* exclude (study_id, reason, is_total),
    page_key(study_id) as study_key,
    if(is_total, -1, step) as step,
    if(is_total, 'All records', coalesce(words(reason), 'Normal operation')) as outcome,
    case
        when is_total then 'Of ten minutes each.'
        else coalesce(description, 'What is left for the methods.')
    end as description
from counted
left join rules using (reason)
