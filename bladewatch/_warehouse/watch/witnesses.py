"""What a turbine's records say of a change that its weeks cannot: turns, and power at full load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch._warehouse.watch.watched_farm import Watched
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import Measurement, Shape
from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._studies.checks.full_load import (
    BY_PITCH,
    BY_WIND,
    Witness,
    full_load_changes,
)
from bladewatch.methods._studies.checks.turning import MIN_TURN_DEG
from bladewatch.methods._watch.change_causes import KneeMeasurement

# La Haute Borne: the steps of the two directions at one jump differ by up to about this.
_JUMP_ERROR_DEG = 1
# A judgement: a calm site needs two winters' storms, and older ones add only other changes.
_FULL_LOAD_WEEKS = 2 * WHOLE_WEEKS_PER_YEAR
# A judgement: one storm on the wrong side of a start can outweigh the rest, so the weeks in which
# it may lie are left out, up to this many on either side.
_MAX_UNSURE_WEEKS = 4
# A judgement: a ramp counts from where it has half its size.
_MIN_STRENGTH = 0.5
# A judgement: however many the records, the seasons move power at full load by this much.
_FULL_LOAD_DRIFT_PCT = 0.2
# A judgement: the knee is taken in as far as best tells a meter from blades at this size.
_USUAL_CHANGE_PCT = 3
# A larger error than Kelmarsh ever has comes from few storms, which the neighbours met too. On La
# Haute Borne, taking theirs off leaves three quarters of it.
_STORMY_ERROR_PCT = 0.4
_COLUMNS = {BY_PITCH: "pitch_deg", BY_WIND: "reference_wind_ms"}


@dataclass(frozen=True)
class Jump:
    week: int
    jumped_at: datetime
    degrees: float

    @property
    def measurement(self) -> Measurement:
        return Measurement(self.degrees, _JUMP_ERROR_DEG)


@dataclass(frozen=True)
class Witnesses:
    """`high_loads` and each of `neighbours` are a turbine's `int_high_load_records` by time, with
    their `week`."""

    jumps: list[Jump]
    high_loads: pd.DataFrame
    neighbours: list[pd.DataFrame]

    def full_load(
        self, shape: Shape, likely_starts: tuple[int, int], others: Sequence[Shape]
    ) -> Measurement | None:
        """From the records on either side of its start, as far as the next change."""
        edges = [week for each in others for week in (each.start, each.end) if week is not None]
        grown = shape.start + shape.ramp_weeks
        first = max([shape.start - _FULL_LOAD_WEEKS, *(w for w in edges if w < shape.start)])
        end = min([shape.end or grown + _FULL_LOAD_WEEKS, *(w for w in edges if w > grown)])
        earliest = max(likely_starts[0], shape.start - _MAX_UNSURE_WEEKS)
        latest = min(likely_starts[1], shape.start + _MAX_UNSURE_WEEKS)
        weeks = [*range(first, earliest), *range(latest + 1, end)]
        found = {w: each for w in _COLUMNS if (each := _sharpest(self.high_loads, w, shape, weeks))}
        if not found:
            return None
        witness, own = max(found.items(), key=lambda each: _sharpness(each[1]))
        if own.error < _STORMY_ERROR_PCT:
            return own
        theirs = (_sharpest(rows, witness, shape, weeks) for rows in self.neighbours)
        # With the zero, no single neighbour's meter counts in full.
        shared = np.median([0, *(each.size for each in theirs if each)])
        return replace(own, size=own.size - float(shared))


def _sharpest(
    rows: pd.DataFrame, witness: Witness, shape: Shape, weeks: list[int]
) -> KneeMeasurement | None:
    week, signal = rows["week"].to_numpy(), rows[_COLUMNS[witness]]
    strength = shape.strength(week)
    is_known = np.isin(week, weeks) & signal.notna().to_numpy()
    is_after = is_known & (strength >= _MIN_STRENGTH)
    kept = is_after | (is_known & (week < shape.start))
    sides = pd.Series(is_after, rows.index)[kept]
    found = (
        KneeMeasurement(
            float(each.change_pct / strength[is_after].mean()),
            float(np.hypot(each.error_pct, _FULL_LOAD_DRIFT_PCT) / strength[is_after].mean()),
            float(each.reach),
        )
        for each in full_load_changes(rows["load"][kept], sides, signal[kept], witness)
    )
    return max(found, key=_sharpness, default=None)


def _sharpness(found: KneeMeasurement) -> float:
    return float((1 - found.reach) / np.hypot(found.error, found.reach * _USUAL_CHANGE_PCT / 2))


def read_witnesses(
    turbine: Watched, calendar: Calendar, jumps: DuckDBPyRelation, high_loads: DuckDBPyRelation
) -> Witnesses:
    def records_of(name: str) -> pd.DataFrame:
        own = high_loads.filter(f"turbine_id = {literal(name)}").select("* exclude (turbine_id)")
        rows = own.order("interval_start").df()
        weeks = calendar.weeks(rows.assign(week_start=rows["interval_start"]))
        return rows.assign(week=weeks).set_index("interval_start")

    turns = jumps.filter(f"turbine_id = {literal(turbine.turbine_id)}")
    listed = turns.select("jumped_at, jump_deg").order("all").fetchall()
    return Witnesses(
        [Jump(calendar.week(at), at, turn) for at, turn in listed if abs(turn) > MIN_TURN_DEG],
        records_of(turbine.turbine_id),
        [records_of(each.turbine_id) for each in turbine.neighbours],
    )
