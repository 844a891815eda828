{#
    Each turbine's load against its anemometer and against ERA5, and what its neighbours' figure
    lacks, from the records up to each month's end. A bin forgets as new records reach it, and not
    with time, so under a cap of any length the bins of high wind keep what they last knew. The
    season moves every curve's knee, so such a bin of the anemometer's moves as the neighbours' do.
#}

{# A judgement: older months fade by e for this many records in a bin, more where noisier. #}
{% set fading_records = { 'neighbours': 150, 'anemometer': 50, 'era5': 1000 } %}
{# A judgement: a bin of under an hour says too little. #}
{% set min_records = 6 %}
{# A judgement: a bin's correction to the neighbours starts from none, which counts as this many. #}
{% set prior_records = 6 %}
{#
    Beyond its filled bins a curve goes on as a logistic one, whose log odds rise by this much a bin
    of 0.25 m/s: about what La Haute Borne's and Kelmarsh's curves do.
#}
{% set odds_per_bin = 0.2 %}
{% set era5_odds_per_bin = 0.15 %}
{# La Haute Borne's and Kelmarsh's scatter in load about the knee, for bins with few records. #}
{% set prior_scatter = { 'neighbours': 0.1, 'anemometer': 0.04, 'era5': 0.2 } %}
{# Keeps the log odds finite. #}
{% set least_load = 0.001 %}

with months as (
    select
        *,
        -- At most one step a month, so that `exp` stays finite for decades.
        sum(least(record_count / map {{ fading_records }}[source], 1)::decimal(18, 9)) over (
            partition by turbine_id, source, bin order by month_start
        ) as age
    from {{ ref('int_potential_sums') }}
),

learnt as (
    select
        turbine_id,
        source,
        bin,
        month_start,
        sum(record_count) over so_far as known_count,
        max(if(record_count > 0, month_start, null)) over so_far as taught_in,
        nullif(sum(record_count * exp(age)) over so_far, 0) as weight,
        {{ repeatable('sum(load_sum * exp(age)) over so_far / weight') }} as mean_load,
        {{ repeatable('sum(load_squares * exp(age)) over so_far / weight') }} as mean_square
    from months
    window so_far as (partition by turbine_id, source, bin order by month_start)
),

siblings as (
    select
        neighbours.turbine_id,
        neighbours.other_id
    from {{ ref('int_reference_neighbours') }} as neighbours
    inner join {{ ref('stg_turbines') }} as own on neighbours.turbine_id = own.turbine_id
    inner join {{ ref('stg_turbines') }} as other on neighbours.other_id = other.turbine_id
    where own.rated_power_kw = other.rated_power_kw
),

known as (
    select * from learnt
    where source = 'anemometer' and known_count >= {{ min_records }}
),

untaught as (
    select * from learnt
    inner join siblings using (turbine_id)
    where source = 'anemometer' and (known_count < {{ min_records }} or taught_in < month_start)
),

borrowed as (
    select
        untaught.turbine_id,
        untaught.source,
        untaught.bin,
        untaught.month_start,
        median(latest.mean_load) as siblings_load,
        median(latest.mean_load - earlier.mean_load) as siblings_move
    from untaught
    asof inner join known as latest
        on
            untaught.other_id = latest.turbine_id and untaught.bin = latest.bin
            and untaught.month_start >= latest.month_start
    asof left join known as earlier
        on
            untaught.other_id = earlier.turbine_id and untaught.bin = earlier.bin
            and untaught.taught_in >= earlier.month_start
    group by all
),

filled as (
    select
        *,
        {{ repeatable(
            'if(known_count >= ' ~ min_records
            ~ ', mean_load + coalesce(siblings_move, 0), siblings_load)'
        ) }} as bin_load,
        if(
            bin_load is null,
            null,
            least(greatest(bin_load, {{ least_load }}), 1 - {{ least_load }})
        ) as known_load,
        if(source = 'era5', {{ era5_odds_per_bin }}, {{ odds_per_bin }}) * bin as rise,
        ln(known_load / (1 - known_load)) - rise as odds_at_zero
    from learnt
    left join borrowed using (turbine_id, source, bin, month_start)
),

curves as (
    select
        turbine_id,
        source,
        bin,
        month_start,
        case
            when source = 'neighbours'
                then coalesce(mean_load, 0) * known_count / (known_count + {{ prior_records }})
            when bin_load is not null then bin_load
            else 1 / (1 + exp(-rise - coalesce(
                last_value(odds_at_zero ignore nulls) over along_curve,
                first_value(odds_at_zero ignore nulls)
                    over (along_curve rows between current row and unbounded following)
            )))
        end as curve_load,
        if(curve_load is null, null, sqrt((
            known_count * greatest(mean_square - mean_load * mean_load, 0)
            + {{ prior_records }} * pow(map {{ prior_scatter }}[source], 2)
        ) / (known_count + {{ prior_records }}))) as scatter
    from filled
    window along_curve as (partition by turbine_id, source, month_start order by bin)
)

select * from curves
