"""Run `gaussian_process` or `energy_decomposition` on every comparison that the studies ask for.

Each comparison is one row, whose `kind` says what was compared:

- `member`: before against after, for the test turbine or a control;
- `uplift`: the test turbine's change, net of the controls';
- `period`: before against a further period;
- `window`: the months nearest the change;
- `pair`: one turbine against another, in one period.

The estimate is the change in energy in the second set's weather. The `paper_` columns have the
paper's own figure. A trial has only its `uplift`, and reuses the fits that a study made of the same
turbines and days.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from itertools import combinations
from statistics import fmean
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.studies.cases.case_fits import fit_cases
from bladewatch._warehouse.studies.cases.cases import Case, Window, read_cases
from bladewatch._warehouse.studies.comparisons.comparers import (
    Comparer,
    CurveComparer,
    EnergyComparer,
)
from bladewatch._warehouse.studies.estimates import (
    ESTIMATE_SCHEMA,
    MIN_CONTROL_COVERAGE_PCT,
    NO_CONTROL,
    Row,
    attempt,
    binning_options,
    skipped,
)
from bladewatch._warehouse.studies.study_records import COLUMNS, RecordSource, alongside
from bladewatch.methods import (
    FittedChange,
    InsufficientDataError,
    bin_records,
    iec_binning,
    net_uplift,
)

# A twelfth of 365.25.
_DAYS_PER_MONTH = 30.44
# A year holds every season, so a longer window shows nothing new.
_MAX_WINDOW_MONTHS = 12
_COMPARERS = {"gaussian_process": CurveComparer, "energy_decomposition": EnergyComparer}
_GRID = (
    "wind_speed_ms",
    "first_kw",
    "second_kw",
    "band_kw",
    "weight",
    "first_share",
    "second_share",
)
_ENERGIES = ("observed_kwh", "first_model_kwh", "second_model_kwh")
_SCHEMA = pa.schema(
    {field.name: field.type for field in ESTIMATE_SCHEMA}
    | dict.fromkeys(("kind", "member_id", "other_id", "period"), pa.string())
    | dict.fromkeys(("paper_uplift_pct", "paper_lower_pct", "paper_upper_pct"), pa.float64())
    | {
        "months": pa.int64(),
        "inputs": pa.list_(pa.string()),
        "matched_pct": pa.float64(),
        "mean_powers_kw": pa.list_(pa.float64()),
        "grid": pa.list_(pa.struct(dict.fromkeys(_GRID, pa.float64()))),
        "energies": pa.list_(
            pa.struct({"is_second": pa.bool_()} | dict.fromkeys(_ENERGIES, pa.float64()))
        ),
    }
)


@dataclass(frozen=True)
class _Asked(Case):
    """With the further comparisons that a study asks for. They are null for a trial."""

    further_periods: list[dict[str, Any]] | None
    window_lengths: bool | None
    turbine_pairs: bool | None

    @property
    def all_windows(self) -> list[Window]:
        further = [(each["first_day"], each["last_day"]) for each in self.further_periods or []]
        return [*self.windows, *further]


def run_comparisons(
    method: str,
    cases: DuckDBPyRelation,
    records: DuckDBPyRelation,
    turbines: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    asked = read_cases(cases, method, _Asked)
    limits = turbines.select("turbine_id, cut_in_ms, rated_ms, cut_out_ms")
    return fit_cases(method, _compare, asked, method, records.select(*COLUMNS), limits, settings)


def _compare(
    cases: list[_Asked],
    method: str,
    records: DuckDBPyRelation,
    turbines: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    source = RecordSource(records, round(settings["bootstrap_block_days"]))
    limits = {row["turbine_id"]: row for row in turbines.to_arrow_table().to_pylist()}
    found, paired = [], set()
    hosts: dict[str, _Case] = {}
    for asked in cases:
        case = _Case(
            asked, source, _COMPARERS[method](limits[asked.turbine_id], settings), settings
        )
        if asked.is_trial:
            rows = [case.trial(hosts)]
        else:
            rows = list(case.uplift())
            for name, _ in case.changes:
                hosts.setdefault(name, case)
            if method == "gaussian_process":
                rows += [*case.further_periods(), *case.window_lengths()]
        if asked.turbine_pairs and asked.study_id not in paired:
            paired.add(asked.study_id)
            tests = {each.turbine_id for each in cases if each.study_id == asked.study_id}
            rows += case.pairs(sorted({*tests, *asked.controls}))
        found += [asked.key | {"method": method} | row for row in rows]
    return pa.Table.from_pylist(found, schema=_SCHEMA)


@dataclass
class _Case:
    asked: _Asked
    source: RecordSource
    comparer: Comparer
    settings: Mapping[str, float]
    # By turbine and planted effect.
    changes: dict[tuple[str, float], FittedChange | None] = field(default_factory=dict)

    @cached_property
    def own(self) -> list[pd.DataFrame]:
        return self._fetch(self.asked.turbine_id)

    def change_of(self, name: str, planted_pct: float) -> FittedChange | None:
        if (name, planted_pct) not in self.changes:
            frames = list(map(alongside, self._fetch(name, planted_pct), self.own))
            self.changes[name, planted_pct] = self._compare(frames)[1]
        return self.changes[name, planted_pct]

    def trial(self, hosts: dict[str, "_Case"]) -> Row:
        """`hosts` holds the case that first fitted each turbine."""
        changes = {
            name: hosts.setdefault(name, self).change_of(name, self.asked.planted_on(name))
            for name in (self.asked.turbine_id, *self.asked.controls)
        }
        own = changes.pop(self.asked.turbine_id)
        controls = {name: change for name, change in changes.items() if change}
        if own is None or (changes and not controls):
            return {"kind": "uplift"} | skipped("The trial's turbines have too few records.")
        return {"kind": "uplift"} | attempt(
            partial(net_uplift, own, controls, draws=self._draws), []
        )

    def uplift(self) -> Iterator[Row]:
        own_row, own = self._compare(self.own)
        yield own_row | {"kind": "member", "member_id": self.asked.turbine_id}
        if own is None:
            yield own_row | {"kind": "uplift"}
            return
        controls, by_the_paper = {}, []
        for name in self.asked.controls:
            frames = list(map(alongside, self._fetch(name), self.own))
            if all(
                100 * frame["power_kw"].count()
                >= MIN_CONTROL_COVERAGE_PCT * test["power_kw"].count()
                for frame, test in zip(frames, self.own, strict=True)
            ):
                row, change = self._compare(frames)
                yield row | {"kind": "member", "member_id": name}
                self.changes[name, 0] = change
                if change:
                    controls[name] = change
                    by_the_paper.append(row["paper_uplift_pct"])
        if self.asked.controls and not controls:
            yield {"kind": "uplift"} | skipped(NO_CONTROL)
        else:
            net = partial(net_uplift, own, controls, draws=self._draws)
            row = {"kind": "uplift"} | attempt(net, self.asked.controls)
            if row["status"] == "ok":
                row["paper_uplift_pct"] = own_row["paper_uplift_pct"] - fmean(by_the_paper or [0])
            yield row

    def further_periods(self) -> Iterator[Row]:
        for period in self.asked.further_periods or []:
            window = period["first_day"], period["last_day"]
            frames = [self.own[0], self.source.fetch(self.asked.turbine_id, window)]
            yield self._compare(frames)[0] | {"kind": "period", "period": period["period"]}

    def window_lengths(self) -> Iterator[Row]:
        """Up to twelve months on either side, as far as the study's periods reach."""
        end = pd.Timestamp(self.asked.before_last_day) + pd.Timedelta(days=1)
        start = pd.Timestamp(self.asked.after_first_day)
        days = min((last - first).days + 1 for first, last in self.asked.windows)
        longest = min(round(days / _DAYS_PER_MONTH), _MAX_WINDOW_MONTHS)
        for months in range(1, longest * bool(self.asked.window_lengths) + 1):
            length = pd.DateOffset(months=months)
            first, second = self.own
            frames = [first[first.index >= end - length], second[second.index < start + length]]
            binned = [
                bin_records(frame["normalised_wind_speed_ms"], frame["power_kw"], frame["block"])
                for frame in frames
            ]
            by_bins = partial(iec_binning, binned[0], binned[1], **binning_options(self.settings))
            key = {"kind": "window", "months": months}
            yield self._compare(frames)[0] | key | {"grid": None}
            yield attempt(by_bins, []) | key | {"method": "iec_binning"}

    def pairs(self, names: list[str]) -> Iterator[Row]:
        for index, period in enumerate(("before", "after")):
            frames = {name: self._fetch(name)[index] for name in names}
            for one, other in combinations(names, 2):
                both = alongside(frames[one], frames[other]), alongside(frames[other], frames[one])
                row, _ = self._compare(list(both))
                # Both share their weather, which a bootstrap of two separate sets would not see.
                row |= dict.fromkeys(
                    ("lower_pct", "upper_pct", "paper_lower_pct", "paper_upper_pct")
                )
                yield row | {"kind": "pair", "member_id": one, "other_id": other, "period": period}

    @property
    def _draws(self) -> int:
        return round(self.settings["bootstrap_draws"])

    def _fetch(self, turbine_id: str, planted_pct: float = 0) -> list[pd.DataFrame]:
        before, after = self.asked.windows
        return [
            self.source.fetch(turbine_id, before),
            self.source.fetch(turbine_id, after, planted_pct),
        ]

    def _compare(self, frames: list[pd.DataFrame]) -> tuple[dict[str, Any], FittedChange | None]:
        try:
            found, fitted = self.comparer.compare(frames)
            estimate = net_uplift(found.energy_change, draws=self._draws)
            paper = net_uplift(found.change, draws=self._draws)
        except InsufficientDataError as error:
            return skipped(error), None
        fitted |= {
            "paper_uplift_pct": paper.uplift_pct,
            "paper_lower_pct": paper.lower_pct,
            "paper_upper_pct": paper.upper_pct,
        }
        return {"status": "ok"} | asdict(estimate) | fitted, found.energy_change
