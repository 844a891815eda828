"""The check that power at full load, on which blades do not act, stayed as it was."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.checks.findings import LIMIT_ERRORS, MIN_POINTS, Finding, skip
from bladewatch._warehouse.studies.checks.views import own_curve_load
from bladewatch._warehouse.studies.neighbour_records import NeighbourSource
from bladewatch.methods._studies.checks.contrasts import Residuals, change_pct
from bladewatch.methods._studies.checks.full_load import (
    BY_PITCH,
    BY_WIND,
    FullLoadChange,
    Witness,
    full_load_changes,
)

# A judgement: the controls' power stands for the wind, and so fades as that does.
_BY_CONTROLS = Witness(bin_width=0.02, clear_load=1, fade=0.06)
# A judgement: blades also pitch to start in light wind, which this leaves out.
_STRONG_WIND_LOAD = 0.7
# A judgement: below the knee of the curve.
_PART_LOAD = 0.8
# benchmarks/studies/study_checks.py: the limits for a change that part load bears out, as a meter's
# would, and for one that it does not.
_BORNE_OUT_ERRORS, _ALONE_ERRORS = 2, 3
# A judgement: a check that would let a larger error of the meter pass has not been made.
_MAX_USEFUL_LIMIT_PCT = 4
# A judgement: a meter changes part load as it does full load, give or take this share.
_ALIKE_SHARE = 0.5


def check_full_load(
    case: Case, source: NeighbourSource, views: Mapping[str, Residuals], caps: DuckDBPyRelation
) -> Finding:
    """`caps` has the turbine, days and flat top of each standing cap."""
    first, last = map(literal, (case.before_first_day, case.after_last_day))
    within = caps.filter(f"first_day <= {last} and coalesce(last_day >= {first}, true)")
    capped = {name for (name,) in within.select("turbine_id").fetchall()}
    least_pct = source.settings["max_rated_power_change_pct"]
    part_pcts = [
        found.value
        for rows in views.values()
        if (found := change_pct(rows.where(rows.expected < _PART_LOAD)))
    ]
    if case.turbine_id in capped:
        return _check_under_cap(case, within, part_pcts)
    part_pct = max(map(abs, part_pcts), default=0)

    def limit_of(found: FullLoadChange, errors: float = _BORNE_OUT_ERRORS) -> float:
        return max(least_pct, errors * found.error_pct) + found.reach * part_pct

    def sharpest(name: str, others: list[str]) -> FullLoadChange | None:
        found = _measure(source.turbine(case, name), [source.turbine(case, n) for n in others])
        return min(found, key=lambda each: (limit_of(each), each.error_pct), default=None)

    if not (own := sharpest(case.turbine_id, case.controls)):
        return skip("The turbine did not come near full load in both periods.")
    # What the controls share cancels in the verdict, but only a clear change counts against one.
    beside = [sharpest(name, []) for name in case.controls if name not in capped]
    shared = [each.change_pct for each in beside if each]
    clear = [
        each.change_pct if each and abs(each.change_pct) > limit_of(each, LIMIT_ERRORS) else 0
        for each in beside
    ]
    change = min((own.change_pct - float(np.mean(each or 0)) for each in (clear, shared)), key=abs)
    seen = f"Power at full load changed by {change:+.1f} %"
    seen += "" if change == own.change_pct else " against the controls"
    at_part_load = part_pcts[0] / change if part_pcts and change else 0
    is_borne_out = any(each * change > _ALIKE_SHARE * change**2 for each in part_pcts)
    limit = limit_of(own, _BORNE_OUT_ERRORS if is_borne_out else _ALONE_ERRORS)
    if abs(change) > limit:
        if abs(at_part_load - 1) < _ALIKE_SHARE:
            message = f"{seen}, and about as much at part load. Suspect a power meter."
            return Finding("failed", message, change, limit, "meter", is_foreign=True)
        message = f"{seen}, where blades do not act. Suspect a power meter or a new rating."
        return Finding("failed", message, change, limit, "meter")
    if limit_of(own) > max(_MAX_USEFUL_LIMIT_PCT, least_pct):
        return skip(
            "The turbine was too seldom at full load to show a meter that changed by under "
            f"{limit_of(own):.0f} %."
        )
    return Finding("passed", f"{seen}.", change, limit)


def _check_under_cap(case: Case, caps: DuckDBPyRelation, part_pcts: list[float]) -> Finding:
    """A meter that reads low is found as a cap. A real cap leaves part load as it was."""
    own = caps.filter(f"turbine_id = {literal(case.turbine_id)} and flat_top_load is not null")
    tops = own.select("first_day, last_day, flat_top_load").fetchall()

    def mean_top(first: date, last: date) -> float:
        days = [first + timedelta(day) for day in range((last - first).days + 1)]
        held = ([load for a, b, load in tops if a <= day <= (b or day)] for day in days)
        return float(np.mean([min(loads, default=1) for loads in held]))

    before = mean_top(case.before_first_day, case.before_last_day)
    change = 100 * (mean_top(case.after_first_day, case.after_last_day) / before - 1)
    is_large = abs(change) > MIN_POINTS
    if is_large and any(abs(each / change - 1) < _ALIKE_SHARE for each in part_pcts):
        message = (
            f"Its highest power changed by about {change:+.0f} %, and part load by about as much, "
            "which a cap would not do. Suspect a power meter."
        )
        return Finding("failed", message, change, MIN_POINTS, "meter", is_foreign=True)
    return skip("An operating limit kept the turbine from full load.")


def _measure(rows: pd.DataFrame, others: list[pd.DataFrame]) -> list[FullLoadChange]:
    """Records are chosen by wind, pitch or the neighbours, and never by the turbine's own power."""
    signals = {BY_PITCH: rows["pitch_deg"], BY_WIND: rows["reference_wind_ms"]}
    usual = own_curve_load(rows)
    if others and usual.isna().all():
        loads = [other["load"].reindex(rows.index) for other in others]
        signals[_BY_CONTROLS] = usual = pd.concat(loads, axis=1).mean(axis=1)
    strong = rows[usual > _STRONG_WIND_LOAD]
    return [
        found
        for witness, signal in signals.items()
        if (known := signal[strong.index].dropna()).size
        for found in full_load_changes(
            strong["load"][known.index], strong["is_after"][known.index], known, witness
        )
    ]
