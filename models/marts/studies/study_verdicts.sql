with estimates as (
    select * from {{ ref('iec_binning_estimates') }}
),

doubts as (
    select * from {{ ref('int_study_doubts') }}
),

curves as (
    select * from {{ ref('study_power_curve_bins') }}
    where period = 'before'
),

winds as (
    select
        study_id,
        turbine_id,
        bin_ms,
        frequency_pct
    from estimates
    inner join {{ ref('long_term_wind') }} using (turbine_id)
    inner join {{ ref('stg_turbines') }} using (turbine_id)
    where bin_ms <= cut_out_ms
),

-- The curve before, in a long-term year. Its last bin holds up to cut-out.
production as (
    select
        study_id,
        turbine_id,
        8.76 * sum(power_kw * frequency_pct / 100) as annual_mwh
    from winds
    asof inner join curves using (study_id, turbine_id, bin_ms)
    group by all
),

per_turbine as (
    select
        estimates.*,
        production.annual_mwh,
        abs(coalesce(doubts.anemometer_shift_pct, 0)) as shift_pct,
        turbine_id || ': ' || case
            when estimates.status = 'skipped' then estimates.reason
            when abs(doubts.anemometer_shift_pct) > {{ setting('max_anemometer_shift_pct') }}
                then format(
                    'Its measured wind speed moved by {:+.1f} % against its controls, so its '
                    || 'power curve cannot tell a changed turbine from a changed anemometer.',
                    doubts.anemometer_shift_pct
                )
            when
                len(estimates.controls) = 0
                and doubts.season_overlap_pct < {{ setting('min_season_overlap_pct') }}
                then
                    'The periods lie in different seasons, which alone move a power curve by '
                    || 'several per cent. Compare the same months, or name controls.'
            when doubts.density_source_change_pct > 20
                then
                    'Air density comes from different sources in the two periods, which alone '
                    || 'moves a power curve. Supply ERA5 for both.'
        end as objection
    from estimates
    left join doubts using (study_id, turbine_id)
    left join production using (study_id, turbine_id)
),

-- Test turbines share their controls and their weather, so their errors are not averaged down.
-- A shift of the anemometer by 1 % is taken as a standard error of 2 % in energy.
pooled as (
    select
        study_id,
        string_agg(objection, ' ' order by turbine_id) as objections,
        count(*) filter (where objection is null) as turbine_count,
        avg(uplift_pct) filter (where objection is null) as uplift_pct,
        sqrt(
            pow(avg((upper_pct - lower_pct) / 2) filter (where objection is null), 2)
            + pow(1.645 * {{ setting('binning_drift_pct') }}, 2)
            + pow(1.645 * 2 * avg(shift_pct) filter (where objection is null), 2)
        ) as margin_pct,
        sum(annual_mwh * per_turbine.uplift_pct / 100) filter (where objection is null)
            as annual_gain_mwh,
        bool_and(len(controls) > 0) filter (where objection is null) as has_controls
    from per_turbine
    group by study_id
),

judged as (
    select
        *,
        uplift_pct - margin_pct as lower_pct,
        uplift_pct + margin_pct as upper_pct,
        case
            when turbine_count = 0 then 'inconclusive'
            when lower_pct > 0 then 'gain'
            when upper_pct < 0 then 'loss'
            else 'no_detectable_change'
        end as verdict
    from pooled
),

explained as (
    select
        study_id,
        verdict,
        uplift_pct,
        lower_pct,
        upper_pct,
        annual_gain_mwh,
        if(verdict = 'inconclusive', objections, concat_ws(
            ' ',
            format(
                'In the same wind, energy changed by {:+.1f} %{} '
                || '(90 % interval {:+.1f} to {:+.1f}){}.',
                round(uplift_pct, 1) + 0,
                if(has_controls, ' against the controls', ''),
                lower_pct,
                upper_pct,
                if(
                    verdict = 'no_detectable_change',
                    ', which cannot be told from no change',
                    format(', about {:+.0f} MWh a year', annual_gain_mwh)
                )
            ),
            'This rests on the nacelle anemometer'
            || if(has_controls, '.', ', with no control to check it against.'),
            'Left out: ' || objections
        )) as explanation
    from judged
)

select * from explained
order by study_id
