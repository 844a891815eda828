-- The stretches of a study's periods that `exclude` in farm.yml took out.
with members as (
    select * from study_members()
),

omitted as (
    select distinct
        members.study_id,
        records.turbine_id,
        records.interval_start
    from turbine_records as records
    inner join members
        on
            records.turbine_id = members.turbine_id
            and records.interval_start::date between members.first_day and members.last_day
    where records.is_excluded_by_user
),

stretches as (
    select
        *,
        interval_start - interval 10 minute
        * row_number() over (partition by study_id, turbine_id order by interval_start) as stretch
    from omitted
)

select
    page_key(study_id) as study_key,
    turbine_id,
    strftime(min(interval_start), '%Y-%m-%d %H:%M') as started_at,
    strftime(max(interval_start) + interval 10 minute, '%Y-%m-%d %H:%M') as ended_at,
    count(*) as record_count
from stretches
group by study_id, turbine_id, stretch
