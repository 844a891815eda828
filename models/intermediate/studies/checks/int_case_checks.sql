with findings as (
    select
        case_id,
        unnest(checked.findings, recursive := true)  -- noqa: AL03
    from {{ ref('checked_cases') }} as checked
),

kinds as (
    select
        case_id,
        unnest(categories) as category
    from {{ ref('int_case_work') }}
),

waived as (
    select
        category,
        unnest(string_split(waived_checks, ' ')) as check_name
    from {{ ref('event_categories') }}
),

waivers as (
    select
        case_id,
        check_name,
        replace(min(category), '_', ' ') as waiving_work
    from kinds
    inner join waived using (category)
    group by case_id, check_name
),

judged as (
    select
        *,
        waiving_work is not null and not is_foreign as is_waived
    from findings
    left join waivers using (case_id, check_name)
)

select
    case_id,
    check_name,
    if(is_waived, 'not_applicable', status) as status,
    if(is_waived, null, suspect) as suspect,
    measured,
    if(is_waived, null, allowed) as allowed,
    if(is_waived, format('A {} may rightly change this.', waiving_work), message) as message
from judged
