"""The weekly model for every case, from the hours of its turbines."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._warehouse.studies.cases.case_fits import fit_cases
from bladewatch._warehouse.studies.cases.cases import Case, Window, read_cases
from bladewatch._warehouse.studies.study_records import MIN_INPUT_COVERAGE
from bladewatch._warehouse.weekly.pair_hours import paired
from bladewatch.methods import InsufficientDataError
from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._studies.verdicts.weekly_reading import WeeklyReading, read_weeks
from bladewatch.methods._weekly.pair_weeks import (
    by_own_curves,
    by_power,
    is_full_load,
    power_curve_at,
    wind_shift_pct,
)
from bladewatch.methods._weekly.turbine_model import OWN_CURVE, POWER, TurbineWeeks

_Floats = NDArray[np.float64]
Row = dict[str, object]

# Judgements: the year before a short study shows the farm's seasons and drift. Weeks further than
# two years from the change add cost, and nothing to what is known of it.
_WEEKS_SEEN = 2 * WHOLE_WEEKS_PER_YEAR
# A judgement: fewer hours at full load do not give its level.
_MIN_FULL_LOAD_HOURS = 6
_LIST = pa.list_(pa.float64())
_WEEK = {"week_start": pa.date32(), "period": pa.string()}
_JUMP = {"turbine_id": pa.string(), "state": pa.string(), "on_day": pa.date32()}
_SCHEMA = pa.schema(
    {"case_id": pa.int64(), "wind_shift_pct": pa.float64()}
    | dict.fromkeys(("changes_pct", "offsets_pct", "covariance", "prior_shares"), _LIST)
    | {
        "weeks": pa.list_(
            pa.struct(_WEEK | dict.fromkeys(("own_curve_pct", "neighbours_pct"), pa.float64()))
        ),
        "jumps": pa.list_(pa.struct(_JUMP | {"size_pct": pa.float64()})),
    }
)


class _CaseWithPast(Case):
    @property
    def read_windows(self) -> list[Window]:
        after_days = min((self.after_last_day - self.after_first_day).days + 1, 7 * _WEEKS_SEEN)
        before_days = (self.before_last_day - self.before_first_day).days + 1
        before_days = min(max(before_days, 7 * _WEEKS_SEEN - after_days), 7 * _WEEKS_SEEN)
        return [
            (self.before_last_day - timedelta(before_days - 1), self.before_last_day),
            (self.after_first_day, self.after_first_day + timedelta(after_days - 1)),
        ]


def model_weeks(cases: DuckDBPyRelation, hours: DuckDBPyRelation) -> pa.Table:
    """One row per case that has controls and enough weeks. Changes are in per cent of energy."""
    wanted = read_cases(cases.filter("len(controls) > 0"), kind=_CaseWithPast)
    return fit_cases("weekly_model", _model, wanted, hours)


def _model(cases: list[Case], hours: DuckDBPyRelation) -> pa.Table:
    rows = []
    if cases:
        source = _Source(cases[0], hours.order("turbine_id, interval_start").df())
        for case in cases:
            with suppress(InsufficientDataError):
                rows.append(source.read(case))
    return pa.Table.from_pylist(rows, _SCHEMA)


@dataclass
class _Source:
    """For the cases that have the periods of `first`. Weeks count outwards from the change."""

    first: Case
    hours: pd.DataFrame
    _pairs: dict[object, _Floats] = field(default_factory=dict)

    @cached_property
    def starts(self) -> list[date]:
        before, after = self.first.read_windows
        back = range((before[1] - before[0]).days // 7, -1, -1)
        on = range((after[1] - after[0]).days // 7 + 1)
        return [
            *(before[1] - timedelta(7 * week + 6) for week in back),
            *(after[0] + timedelta(7 * week) for week in on),
        ]

    @cached_property
    def turbines(self) -> dict[str, pd.DataFrame]:
        starts = pd.to_datetime(self.starts).searchsorted(self.hours["interval_start"], "right")
        placed = self.hours.assign(week=starts - 1).set_index("interval_start")
        return {str(name): rows for name, rows in placed.groupby("turbine_id")}

    def read(self, case: Case) -> Row:
        references = list(self._references(case))
        pairs = [self._pair(case, name) for name in references]
        if not pairs:
            raise InsufficientDataError("The turbines have no hours.")
        series = np.stack([weeks for weeks, _ in pairs], axis=2)
        seen = np.isfinite(series[:, 0]).any(axis=(0, 1))
        starts = np.array(self.starts)[seen]
        days = np.array([(start - case.after_first_day).days for start in starts])
        is_compared = starts > case.before_first_day - timedelta(7 / 2)
        weeks = TurbineWeeks(days / 7 + 0.5, series[:, 0][..., seen], series[:, 1][..., seen])
        found = read_weeks(weeks, is_compared.astype(bool), None in references)

        energy, *parts = np.sum([energies for _, energies in pairs], axis=0)
        part_share, full_load_share = np.array(parts) / max(energy, NEGLIGIBLE)
        lost = part_share * -np.expm1(-found.changes_pct / 100) + full_load_share
        row: Row = {
            "case_id": case.case_id,
            "wind_shift_pct": self._wind_shift_pct(case, found),
            "changes_pct": 100 * lost / (1 - lost),
            "offsets_pct": part_share * found.offsets_pct,
            "covariance": part_share**2 * found.covariance.ravel(),
            "prior_shares": found.prior_shares,
        }
        return row if case.is_trial else row | _shown(case, references, starts, found)

    def _wind_shift_pct(self, case: Case, found: WeeklyReading) -> float | None:
        own = self.turbines[case.turbine_id]
        before = own[own.index < pd.Timestamp(case.after_first_day)]
        gap_pct = found.changes_pct[POWER] - found.changes_pct[OWN_CURVE]
        return wind_shift_pct(gap_pct, *before[["wind_ms", "load", "part_load"]].to_numpy(float).T)

    def _references(self, case: Case) -> Iterator[str | None]:
        """None is the mast."""
        if (own := self.turbines.get(case.turbine_id)) is not None:
            yield from (name for name in case.controls if name in self.turbines)
            if own["mast_wind_ms"].notna().mean() >= MIN_INPUT_COVERAGE:
                yield None

    def _pair(self, case: Case, name: str | None) -> tuple[_Floats, _Floats]:
        """Its weeks by view, and what `_energies` gives.

        Direction and gusts are the second turbine's, since work may have moved the first one's
        sensors. A trial had no work, so it shares a pair with the trial that has it the other way.
        """
        own = self.turbines[case.turbine_id]
        is_after = own.index >= pd.Timestamp(case.after_first_day)
        planted = is_after * case.planted_pct / 100 * own["part_load"]
        own = own.assign(load=own["load"] + planted, part_load=own["part_load"] + planted)
        other = _mast_as_turbine(own) if name is None else self.turbines[name]
        own, other = own.align(other, join="inner", axis=0)
        order = -1 if case.is_trial and name is not None and name < case.turbine_id else 1
        if (key := ((case.turbine_id, case.planted_pct), (name, 0.0))[::order]) not in self._pairs:
            hours, count = paired(*(own, other)[::order]), len(self.starts)
            self._pairs[key] = np.array([by_own_curves(hours, count), by_power(hours, count)])
        energies = np.zeros(3) if name is None else _energies(case, own, other)
        return self._pairs[key] * [[order], [1]], energies


def _mast_as_turbine(own: pd.DataFrame) -> pd.DataFrame:
    """What the turbine usually makes in the mast's wind. The mast has no curve of its own."""
    own = own.dropna(subset="mast_wind_ms")
    winds = own["mast_wind_ms"].to_numpy()
    usual = {name: power_curve_at(winds, own[name].to_numpy()) for name in ("load", "part_load")}
    return own.assign(**usual, wind_ms=np.nan, gustiness=np.nan)


def _energies(case: Case, own: pd.DataFrame, other: pd.DataFrame) -> _Floats:
    """The energy after, the part of it that the weeks speak for, and what was gained in the rest.

    At full load the weather hardly matters, so plain means give that gain.
    """
    times, loads = own.index, np.array([own["load"], other["load"]])
    is_after, is_full = times >= pd.Timestamp(case.after_first_day), is_full_load(loads)
    is_before = ~is_after & (times >= pd.Timestamp(case.before_first_day))
    gaps = loads[0] - loads[1]
    before, after = gaps[is_full & is_before], gaps[is_full & is_after]
    is_known = min(len(before), len(after)) >= _MIN_FULL_LOAD_HOURS
    gained = len(after) * (after.mean() - before.mean()) if is_known else 0
    return np.array([loads[0, is_after].sum(), own["part_load"][is_after & ~is_full].sum(), gained])


def _shown(
    case: Case, references: list[str | None], starts: NDArray[np.object_], found: WeeklyReading
) -> Row:
    def period(start: date) -> str:
        is_before = start > case.before_first_day - timedelta(7 / 2)
        return "after" if start >= case.after_first_day else "before" if is_before else "earlier"

    members = [case.turbine_id, *references]
    levels = np.ma.masked_invalid(found.levels).tolist()
    return {
        "weeks": list(zip(starts, map(period, starts), *levels, strict=True)),
        "jumps": [(members[j.member], j.state, starts[j.week], j.size_pct) for j in found.jumps],
    }
