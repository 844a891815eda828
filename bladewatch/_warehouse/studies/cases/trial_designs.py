"""Lay out the trials: a study's design, on turbines and dates where nothing was logged."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.digests import digest
from bladewatch._warehouse.studies.cases.cases import Case, Window, read_cases
from bladewatch.methods import Design

# A judgement: a season, half a year and a year are the lengths that a trial is likely to get.
PLANNING_MONTHS = (3, 6, 12)

_COSTLY = {"gaussian_process", "energy_decomposition", "kernel_plus", "logistic_pair"}
# A judgement: the size of a repair's effect that Maniaci et al. (2023) assume, either way.
_PLANTED_PCT = (-3.0, 3.0)
# For each length. A judgement: a few more than the ten that replace the prior, as each costs a fit.
_PLANNING_TRIALS = 12
# Thirteen whole weeks.
_QUARTER_DAYS = 91
# A judgement: several dates show the seasons, which more turbines on one date would not.
_TURBINES_PER_DATE = 5
# A judgement: a turbine that ran on fewer of the days saw other weather than the study did.
_MIN_DAY_SHARE = 0.6
# A judgement: a year and a month. A younger farm has too few trials to wait for a month's end.
_YOUNG_FARM_DAYS = 400
# Judgements: studies of about one shape share their trials once gaps are rounded to this, and other
# dates must lie a quarter of the period after away, or they would repeat the study's own.
_GAP_STEP_DAYS = 14
_OTHER_DATE_DIVISOR = 4
# A judgement: controls much nearer than the study's own would make a trial's error too small.
_MIN_DISTANCE_SHARE = 0.7
# The least number of 15 digits: see `_trial_id`.
_LEAST_ID = 10**14
_DAYS = ("before_first_day", "before_last_day", "after_first_day", "after_last_day")
_SCHEMA = pa.schema(
    {"case_id": pa.int64(), "turbine_id": pa.string()}
    | dict.fromkeys(_DAYS, pa.date32())
    | dict.fromkeys(("controls", "methods"), pa.list_(pa.string()))
    | {"planted_pct": pa.float64(), "unplanted_case_id": pa.int64()}
    | {"study_case_ids": pa.list_(pa.int64()), "planning_months": pa.int64()}
)

_Periods = tuple[Window, Window]


@dataclass
class _Use:
    methods: set[str] = field(default_factory=set)
    study_case_ids: list[int] = field(default_factory=list)
    planning_months: int | None = None


def design_trials(
    cases: DuckDBPyRelation,
    work: DuckDBPyRelation,
    hours: DuckDBPyRelation,
    distances: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    """One row per trial. Studies that ask for the same trial share it."""
    studies = sorted(read_cases(cases), key=lambda case: (case.study_id, case.turbine_id))
    farm = _Farm([] if round(settings["studies_stand_alone"]) else studies, work, hours, distances)
    count, costly = (round(settings[name]) for name in ("trial_count", "costly_trial_count"))
    uses: dict[tuple[Design, float], _Use] = defaultdict(_Use)
    for case in studies:
        designs = list(islice(farm.trials_of(case), count))
        wanted = [(design, 0.0, place < costly) for place, design in enumerate(designs)]
        planted = zip(designs, _PLANTED_PCT, (costly > 0, False), strict=False)
        for design, planted_pct, is_costly in chain(wanted, planted):
            use = uses[design, planted_pct]
            use.methods |= set(case.methods) - (set() if is_costly else _COSTLY)
            use.study_case_ids.append(case.case_id)
    for months in PLANNING_MONTHS:
        days = _QUARTER_DAYS * months // 3
        trials = farm.trials(farm.dates(days, 0, days)[::-1], round(settings["control_count"]))
        for design in islice(trials, min(count, _PLANNING_TRIALS)):
            uses[design, 0].planning_months = months

    rows = [
        dict(zip(_DAYS, (*design.before, *design.after), strict=True))
        | {
            "case_id": _trial_id(design, planted_pct),
            "turbine_id": design.turbine_id,
            "controls": design.controls,
            "methods": sorted(use.methods),
            "planted_pct": planted_pct,
            "unplanted_case_id": _trial_id(design, 0) if planted_pct else None,
            "study_case_ids": use.study_case_ids,
            "planning_months": use.planning_months,
        }
        for (design, planted_pct), use in uses.items()
    ]
    return pa.Table.from_pylist(rows, schema=_SCHEMA)


def _trial_id(design: Design, planted_pct: float) -> int:
    """The same from night to night, so that what was built for the trial is kept. It has 15 digits,
    which sets it apart from a study's number, and which a spreadsheet still holds exactly."""
    told = digest(
        design.turbine_id, design.controls, design.before, design.after, planted_pct + 0.0
    )
    return _LEAST_ID + int(told, 16) % (9 * _LEAST_ID)


class _Farm:
    """Which turbines had data and no work, and when."""

    def __init__(
        self,
        studies: list[Case],
        work: DuckDBPyRelation,
        hours: DuckDBPyRelation,
        distances: DuckDBPyRelation,
    ) -> None:
        days = hours.aggregate("turbine_id, hour_start::date as day").df()
        self._has_data = pd.crosstab(days["day"], days["turbine_id"]) > 0
        self._busy: dict[str, list[Window]] = defaultdict(list)
        for name, first, last in work.select("turbine_id, first_day, last_day").fetchall():
            self._busy[name].append((first, last))
        for case in studies:
            self._busy[case.turbine_id].append((case.before_last_day, case.after_first_day))
        self._metres = {(one, other): metres for one, other, metres in distances.fetchall()}

    def trials_of(self, case: Case) -> Iterator[Design]:
        """The study's controls on its own dates come first, since their fits exist. Then come
        other turbines, and other dates from the nearest on."""
        own = case.design
        if len(own.controls) > 1:
            for name in own.controls:
                others = tuple(other for other in own.controls if other != name)
                yield Design(name, others, own.before, own.after)
        # Lengths are rounded, so that studies of about one shape share their trials.
        seen = Design(own.turbine_id, own.controls, *self._with_data(case))
        before, after = (7 * max(round(count / 7), 1) for count in seen.day_counts)
        gap = _GAP_STEP_DAYS * round(((seen.after[0] - seen.before[1]).days - 1) / _GAP_STEP_DAYS)
        dates = sorted(self.dates(before, gap, after), key=lambda d: abs(d[1][0] - seen.after[0]))
        least_days = after / _OTHER_DATE_DIVISOR
        elsewhere = [each for each in dates if abs(each[1][0] - seen.after[0]).days >= least_days]
        tested = own.controls if len(own.controls) > 1 else ()
        yield from self.trials([(seen.before, seen.after)], len(own.controls), own, tested)
        yield from self.trials(elsewhere, len(own.controls), own)

    def dates(self, before: int, gap: int, after: int) -> list[_Periods]:
        """Counted from the farm's first day, so that new data move none of them.

        Each new day revises its whole month, so an older farm's trials wait for the month's end.
        """
        if self._has_data.empty:
            return []
        first, last = (self._has_data.index[end].date() for end in (0, -1))
        last_months_end = (last + timedelta(1)).replace(day=1) - timedelta(1)
        last = min(last, max(last_months_end, first + timedelta(_YOUNG_FARM_DAYS)))
        whole = before + gap + after

        def window(start: int, length: int) -> Window:
            return first + timedelta(start), first + timedelta(start + length - 1)

        starts = range(0, (last - first).days + 2 - whole, max(before, after))
        return [(window(start, before), window(start + before + gap, after)) for start in starts]

    def trials(
        self,
        dates: Iterable[_Periods],
        control_count: int,
        study: Design | None = None,
        tested: tuple[str, ...] = (),
    ) -> Iterator[Design]:
        """Controls are the nearest, but not much nearer than the study's own are."""
        near, its_controls = (study.turbine_id, study.controls) if study else ("", ())
        its_least_m = min((self._metres.get((near, name), 0) for name in its_controls), default=0)
        least_m = _MIN_DISTANCE_SHARE * its_least_m
        for periods in dates:
            clean = self._clean(periods)
            if study and periods[0][0] <= study.after[0] and periods[1][1] >= study.before[1]:
                clean.discard(study.turbine_id)
            untested = [name for name in self._nearest(near, clean) if name not in tested]
            for name in untested[: max(_TURBINES_PER_DATE - len(tested), 0)]:
                controls = self._nearest(name, clean - {name}, least_m)[:control_count]
                if controls or not control_count:
                    yield Design(name, tuple(sorted(controls)), *periods)

    def _with_data(self, case: Case) -> _Periods:
        """The case's periods, from the test turbine's first day of data in each to its last."""
        has_data = self._has_data.get(case.turbine_id, pd.Series(dtype=bool))
        days = [stamp.date() for stamp in has_data.index[has_data]]

        def clipped(first: date, last: date) -> Window:
            within = [day for day in days if first <= day <= last] or [first, last]
            return within[0], within[-1]

        return clipped(*case.windows[0]), clipped(*case.windows[1])

    def _clean(self, periods: _Periods) -> set[str]:
        def has_data(first: date, last: date) -> pd.Series:
            days = self._has_data.loc[pd.Timestamp(first) : pd.Timestamp(last)].sum()
            return days >= _MIN_DAY_SHARE * ((last - first).days + 1)

        if self._has_data.empty:
            return set()
        start, end = periods[0][0], periods[1][1]
        return {
            name
            for name in self._has_data.columns[has_data(*periods[0]) & has_data(*periods[1])]
            if not any(first <= end and last >= start for first, last in self._busy[name])
        }

    def _nearest(self, name: str, others: set[str], least_m: float = 0) -> list[str]:
        """Those nearer than `least_m` come last, and the nearest of them last of all."""

        def order(other: str) -> tuple[bool, float, str]:
            metres = self._metres.get((name, other), np.inf)
            return metres < least_m, abs(metres - least_m), other

        return sorted(others, key=order)
