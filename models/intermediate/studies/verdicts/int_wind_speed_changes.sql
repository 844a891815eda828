{# The shape is that of `int_wind_speed_sums`, and is shifted to add up to the verdict. #}

{# A judgement: with fewer blocks, or under two hours, a bin's scatter cannot be told. #}
{% set min_bin_blocks = 3 %}
{% set min_bin_records = 12 %}
{#
    A judgement: bins at rated power keep a small share of the shift, and none gets a negative one.
#}
{% set no_leverage_load = 1.02 %}
{% set min_leverage_kw = 1 %}

with sums as (
    select * from {{ ref('int_wind_speed_sums') }}
),

verdicts as (
    select * from {{ ref('combined_estimates') }}
    where kind = 'turbine'
),

blocks as (
    select
        case_id,
        is_after,
        bin_ms,
        sum(sums.record_count) as record_count,
        sum(sums.observed_kw) as observed_kw,
        sum(sums.expected_kw) as expected_kw
    from sums
    group by case_id, is_after, bin_ms, block
),

ratios as (
    select
        *,
        sum(observed_kw) over in_bin / nullif(sum(expected_kw) over in_bin, 0) as ratio
    from blocks
    window in_bin as (partition by case_id, is_after, bin_ms)
),

periods as (
    select
        case_id,
        is_after,
        bin_ms,
        ratio,
        sum(ratios.record_count) as record_count,
        sum(ratios.expected_kw) as expected_kw,
        sum(pow(observed_kw - ratio * ratios.expected_kw, 2)) / pow(sum(ratios.expected_kw), 2)
        * count(*) / (count(*) - 1) as ratio_variance
    from ratios
    group by all
    having count(*) >= {{ min_bin_blocks }} and sum(ratios.record_count) >= {{ min_bin_records }}
),

bins as (
    select
        case_id,
        bin_ms,
        sum(periods.record_count) filter (where is_after) as record_count,
        sum(expected_kw) / sum(periods.record_count) as usual_kw,
        usual_kw * any_value(ratio) filter (where not is_after) as before_kw,
        usual_kw * sum(if(is_after, ratio, -ratio)) as seen_kw,
        usual_kw * sqrt(sum(ratio_variance)) as scatter_kw
    from periods
    group by all
    having count(*) = 2
),

-- Drift and the choice of method act where power follows the wind, and hardly at rated power.
leverages as (
    select
        *,
        before_kw * ({{ no_leverage_load }} - before_kw / rated_power_kw) as leverage
    from bins
    inner join verdicts using (case_id)
    inner join {{ ref('stg_turbines') }} using (turbine_id)
    where before_kw > 0
),

shifted as (
    select
        *,
        sum(record_count * before_kw) over in_case as energy,
        greatest(leverage, {{ min_leverage_kw }})
        / sum(record_count * greatest(leverage, {{ min_leverage_kw }})) over in_case as share,
        seen_kw
        + share * (energy * covered_uplift_pct / 100 - sum(record_count * seen_kw) over in_case)
            as change_kw
    from leverages
    window in_case as (partition by case_id)
),

sources as (
    select distinct
        case_id,
        source,
        wind_turbine_ids
    from sums
),

wind_turbines as (
    select
        case_id,
        len(wind_turbine_ids) as wind_turbine_count,
        unnest(wind_turbine_ids) as turbine_id
    from sources
),

long_term_halves as (
    select
        case_id,
        frequency_pct / 2 / wind_turbine_count as frequency_pct,
        unnest([floor(bin_ms), ceil(bin_ms)]) as whole_ms
    from wind_turbines
    inner join {{ ref('long_term_wind') }} using (turbine_id)
),

-- Wind above the last bin counts as that bin.
long_term as (
    select
        shifted.case_id,
        shifted.bin_ms,
        sum(frequency_pct) as long_term_frequency_pct
    from long_term_halves
    asof inner join shifted
        on
            long_term_halves.case_id = shifted.case_id
            and long_term_halves.whole_ms >= shifted.bin_ms
    group by all
)

select
    case_id,
    study_id,
    turbine_id,
    bin_ms,
    source,
    before_kw,
    change_kw,
    sqrt(pow({{ interval_errors() }} * scatter_kw, 2) + pow(share * energy * margin_pct / 100, 2))
        as margin_kw,
    100 * record_count / sum(record_count) over (partition by case_id) as frequency_pct,
    long_term_frequency_pct
from shifted
inner join sources using (case_id)
left join long_term using (case_id, bin_ms)
