-- depends_on: {{ ref('staging_checks') }}
{{ config(materialized='view') }}

with steps as (
    select * from {{ ref('stg_sample_steps') }}
),

shifts as (
    select * from {{ ref('farm_spans') }}
    where purpose = 'clock_shifts'
),

shifted as (
    select
        steps.* replace (
            steps.instant + to_minutes(coalesce(shifts.minutes, 0)) as instant,
            steps.interval_start + to_minutes(coalesce(shifts.minutes, 0)) as interval_start
        )
    from steps
    left join shifts
        on
            steps.turbine_id = shifts.turbine_id
            and steps.interval_start >= shifts.started_at
            and steps.interval_start < shifts.ended_at
)

select * from shifted
