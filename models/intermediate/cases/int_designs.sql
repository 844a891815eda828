with studies as (
    select * from {{ ref('farm_studies') }}
    union all
    select * from {{ ref('logged_studies') }}
),

numbered as (
    select
        row_number() over (order by study_id, turbine_id) as case_id,
        *
    from studies
)

select * from numbered
