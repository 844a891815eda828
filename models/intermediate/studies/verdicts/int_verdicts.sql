{# All of the weight, but for rounding. #}
{% set sole_weight = 0.99 %}
{# A judgement: with less of the weight, a shift of 1 % in wind moves a verdict by under 0.6. #}
{% set leaning_weight = 0.25 %}

with figures as (
    select * from {{ ref('int_verdict_figures') }}
),

explained as (
    select
        *,
        if(verdict = 'inconclusive', objection, concat_ws(
            ' ',
            format(
                '{} changed by {:+.1f} %{} ({} {:+.1f} to {:+.1f}), {}{}.',
                if(toggle_basis is null, 'Energy', 'With the setting on, energy'),
                round(uplift_pct, 1) + 0,
                case
                    when has_controls then ' against the controls'
                    when toggle_basis is null then ' in the same wind'
                    else ', with no control'
                end,
                if(toggle_basis = 'toggle_so_far', 'so far', '90 % interval'),
                lower_pct,
                upper_pct,
                if(
                    verdict = 'no_detectable_change',
                    format(
                        'which cannot be told from no change; this study would find about {:.1f} %',
                        detectable_pct
                    ),
                    format(
                        'or about {:+.0f} MWh ({:+.1f} %) in a long-term year',
                        annual_gain_mwh,
                        round(long_term_uplift_pct, 1) + 0
                    )
                ),
                coalesce(format(', which pays back in {:.1f} years', payback_years), '')
            ),
            coalesce(toggle_remarks, format(
                'The interval rests on {}{}{}{}; about {:.0f} % of its variance is assumed.',
                if(is_modelled, 'this farm''s weeks' || if(leans_on_prior, ', ', ' and '), ''),
                {{ counted('round(independent_trials)', 'independent no-change trial') }},
                if(leans_on_prior, ' and a stated prior error', ''),
                if(
                    anemometer_weight > {{ sole_weight }},
                    ', and the result on the nacelle anemometer',
                    ''
                ),
                assumed_share_pct
            )),
            if(anemometer_weight > {{ leaning_weight }}, format(
                'It leans on the nacelle anemometer for {:.0f} %, taking the work to move that by '
                || 'about {:.1f} %.',
                anemometer_weight_pct,
                anemometer_allowance_pct
            ), null),
            if(anemometer_weight > {{ leaning_weight }}, format(
                'Without it, the change is {:+.1f} % ({:+.1f} to {:+.1f}).',
                round(without_anemometer_pct, 1) + 0,
                without_anemometer_lower_pct,
                without_anemometer_upper_pct
            ), null),
            if(round(covered_energy_pct) < 100, format(
                'The conditions in which an operating limit could bind are left out of both '
                || 'periods, so the measurement covers {:.0f} % of the energy. The figures are for '
                || 'running with no limit, if the change is alike everywhere below rated power.',
                covered_energy_pct
            ), null),
            'Other jumps below rated power were allowed for: '
            || array_to_string(jumps, ', ') || '.',
            if(
                verdict in ('gain', 'loss'),
                'The records do not allow these checks for another cause: '
                || nullif(array_to_string(skipped_checks, ', '), '') || '.',
                null
            ),
            'The log has ' || work_at_change || ' at the change.',
            'It takes ' || studied_controls || ' as unchanged, which another study tests.',
            'Methods that trust the anemometer were set aside for ' || doubted || '.',
            'Dropped as a control, since it changed too: '
            || nullif(array_to_string(dropped_controls, ', '), '') || '.',
            'Left out: ' || objection
        )) as explanation
    from figures
)

select * from explained
