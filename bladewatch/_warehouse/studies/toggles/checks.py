"""What could mislead a toggle study. Each warning also says what was done about it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bladewatch._warehouse.studies.checks.findings import MIN_POINTS, Finding, skip
from bladewatch._warehouse.studies.toggles.controls import Row
from bladewatch._warehouse.studies.toggles.farm_records import Surroundings
from bladewatch._warehouse.studies.toggles.placebos import Placebo, scatter
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.levels import SIGNIFICANCE_LEVEL
from bladewatch.methods._studies.toggles.comparison import Comparison
from bladewatch.methods._studies.toggles.switches import Switches

# benchmarks/studies/toggles.py --daily: the standard deviation in % of the wave that power has
# once, twice and three times a day, against the controls and by itself.
_DAILY_WAVES_PCT = {True: (2.9, 1.0, 0.8), False: (8.6, 6.1, 2.6)}
# A judgement: a cycle keeps step if a time of day has the same state this often, in %.
_IN_STEP_PCT = 80
# A judgement: the controls' prediction is good to a tenth, so such a gap could add half a point.
_MAX_WEATHER_GAP_PCT = 5.0
# A judgement: a log's clock may be out by a minute, which touches fewer records than this, in %.
_MAX_DISAGREEMENT_PCT = 2.0


def _finding(
    is_amiss: bool, message: str, measured: float | None = None, allowed: float | None = None
) -> Finding:
    return Finding("warning" if is_amiss else "passed", message, measured, allowed)


def daily_allowance_pct(switches: Switches, has_controls: bool) -> float:
    """How far the day's own cycle could move the result. Records are counted from a midnight."""
    turn = 2j * np.pi * np.arange(switches.record.max() + 1) / RECORDS_PER_DAY
    waves = enumerate(_DAILY_WAVES_PCT[has_controls], 1)
    return float(np.linalg.norm([pct * switches.imbalance(np.exp(n * turn)) for n, pct in waves]))


def check_day_cycle(switches: Switches, allowance_pct: float) -> Finding:
    time = switches.record % RECORDS_PER_DAY
    on, off = (np.bincount(time, switches.weight * s) for s in (switches.is_on, ~switches.is_on))
    same = float(100 * np.maximum(on, off).sum() / switches.weight.sum())
    message = f"A time of day has the same state on {same:.0f} % of the days."
    if same > _IN_STEP_PCT:
        message = (
            f"The cycle keeps step with the day. {message} The error allows {allowance_pct:.1f} "
            "points for the day's own cycle. Switch every 50 minutes to avoid that."
        )
    return _finding(same > _IN_STEP_PCT, message, same, _IN_STEP_PCT)


def check_weather(comparison: Comparison, around: Surroundings) -> Finding:
    if not around.loads.shape[1]:
        return skip("This needs a control or a mast. The interval holds the weather's scatter.")
    _, on, _, off = comparison.running_sums().values.sum(axis=1)
    gap = float(100 * (on / off - 1))
    message = f"The weather was worth {gap:+z.1f} % of energy with the setting on, against off."
    if is_amiss := abs(gap) > _MAX_WEATHER_GAP_PCT:
        message += " The result leans on the controls to take that out. Switch more often."
    return _finding(is_amiss, message, gap, _MAX_WEATHER_GAP_PCT)


def check_stops(comparison: Comparison) -> Finding:
    stops, shares = comparison.stops, 100 * comparison.stop_shares
    on, off = shares[stops.is_on].sum(), shares[~stops.is_on].sum()
    message = (
        f"Stops in wind: {stops.is_on.sum()} began with the setting on and cost {on:.1f} % of its "
        f"energy, and {(~stops.is_on).sum()} with it off, at {off:.1f} %. "
    )
    is_uneven = min(stops.chance, stops.long_chance) < SIGNIFICANCE_LEVEL
    is_costly = is_uneven and abs(on - off) > MIN_POINTS
    if comparison.stops_differ:
        message += "That is no chance, so the result includes their cost."
    elif is_costly:
        message += f"They are too few to be sure, and would move the result by {off - on:+.1f}."
    else:
        message += "That may be chance, so the result leaves them out."
    return _finding(comparison.stops_differ or is_costly, message, float(off - on))


def check_limits(comparison: Comparison) -> Finding:
    states = comparison.states
    on, off = (
        100 * comparison.operation.is_held[states.is_settled & (states.is_on == state)].mean()
        for state in (1, 0)
    )
    message = f"It was held back for {on:.1f} % of the time on, and {off:.1f} % of the time off."
    if comparison.limits_differ:
        message += " That is no chance, so the result includes those records."
    return _finding(comparison.limits_differ, message, float(on - off))


def check_placebos(placebos: Sequence[Placebo]) -> Finding:
    if not placebos:
        return skip("This needs a control, or records from before the campaign.")
    rms, limit = scatter(placebos)
    message = f"{len(placebos)} placebo toggles scatter by {rms:.1f} times their stated error."
    if rms > limit:
        worst = max(placebos, key=lambda each: abs(each.found.sigmas))
        message += (
            f" The interval is widened by as much. {worst.turbine_id} stands out most, with "
            f"{worst.found.uplift_pct:+.1f} % from {worst.started_at:%Y-%m-%d}."
        )
    return _finding(rms > limit, message, rms, limit)


def check_controls(controls: Sequence[Row], around: Surroundings, has_layout: bool) -> Finding:
    if switched := [c["control_id"] for c in controls if c["is_control"] and c["switched_too"]]:
        return _finding(
            True,
            f"It takes {', '.join(switched)} as untouched, whose state follows the toggle. If "
            "that was switched too, the effect is hidden.",
        )
    if not any(each["is_control"] for each in controls):
        return skip("There is no control.")
    if around.waked_share is None or not has_layout:
        return skip(
            "To keep controls out of a switched turbine's wake, this needs their directions, and "
            "latitude, longitude and rotor_diameter_m."
        )
    share = 100 * around.waked_share
    message = f"Controls stood in a switched turbine's wake for {share:.0f} % of their time."
    return _finding(False, f"{message} They did not serve then.", share)


def check_sources(disagrees: NDArray[np.float64], source: str) -> Finding:
    """`disagrees` is NaN where only one source gives the state."""
    known = disagrees[np.isfinite(disagrees)]
    if not len(known):
        return Finding("not_applicable", f"Only the {source} gives the state.")
    share = float(100 * known.mean())
    message = f"Another source of the state differs from the {source} in {share:.0f} % of records."
    if is_amiss := share > _MAX_DISAGREEMENT_PCT:
        message += f" The result follows the {source}. Check their clocks and time zones."
    return _finding(is_amiss, message, share, _MAX_DISAGREEMENT_PCT)
