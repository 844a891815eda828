"""Run `gaussian_process` or `energy_decomposition` on every comparison that the studies ask for.

Each comparison is one row, whose `kind` says what was compared:

- `member`: before against after, for the test turbine or a control;
- `uplift`: the test turbine's change, net of the controls';
- `period`: before against a further period;
- `window`: the months nearest the change;
- `pair`: one turbine against another, in one period.

A trial has only its `uplift`, and reuses the fits that a study made of the same turbines and days.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from itertools import combinations
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from bladewatch._sql import literal
from bladewatch._warehouse.cases import Window
from bladewatch._warehouse.comparers import Comparer, CurveComparer, EnergyComparer
from bladewatch._warehouse.estimates import (
    ESTIMATE_SCHEMA,
    MIN_CONTROL_COVERAGE_PCT,
    NO_CONTROL,
    Row,
    attempt,
    binning_options,
    skipped,
)
from bladewatch._warehouse.study_records import RecordSource, alongside
from bladewatch.methods import (
    FittedChange,
    InsufficientDataError,
    bin_records,
    iec_binning,
    net_uplift,
)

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


def run_comparisons(
    method: str,
    studies: DuckDBPyRelation,
    records: DuckDBPyRelation,
    turbines: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    # dbt runs two models at once, and a result must not depend on the number of threads.
    threadpool_limits(1, user_api="blas")
    source = RecordSource(records, round(settings["bootstrap_block_days"]))
    limits = {row["turbine_id"]: row for row in turbines.to_arrow_table().to_pylist()}
    wanted = studies.filter(f"{literal(method)} in methods").order("case_id, first_day")
    periods = wanted.to_arrow_table().to_pylist()
    tables, paired = [_SCHEMA.empty_table()], set()
    hosts: dict[tuple[object, ...], _Case] = {}
    for before, after in zip(periods[::2], periods[1::2], strict=True):
        comparer = _COMPARERS[method](limits[before["turbine_id"]], settings)
        case = _Case(before, after, source, comparer, settings)
        if before["study_id"] is None:
            rows = [case.trial(hosts)]
        else:
            rows = list(case.uplift())
            for name, _ in case.changes:
                hosts.setdefault((name, *case.windows), case)
            if method == "gaussian_process":
                rows += [*case.further_periods(), *case.window_lengths()]
        if before["turbine_pairs"] and before["study_id"] not in paired:
            paired.add(before["study_id"])
            tests = {row["turbine_id"] for row in periods if row["study_id"] == before["study_id"]}
            rows += case.pairs(sorted(tests | set(before["controls"])))
        key = {name: before[name] for name in ("case_id", "study_id", "turbine_id")}
        key["method"] = method
        tables.append(pa.Table.from_pylist([key | row for row in rows], schema=_SCHEMA))
    return pa.concat_tables(tables)


@dataclass
class _Case:
    """`before` and `after` are its rows of `int_case_periods`."""

    before: Mapping[str, Any]
    after: Mapping[str, Any]
    source: RecordSource
    comparer: Comparer
    settings: Mapping[str, float]
    # By turbine and planted effect.
    changes: dict[tuple[str, float], FittedChange | None] = field(default_factory=dict)

    @cached_property
    def own(self) -> list[pd.DataFrame]:
        return self._fetch(self.before["turbine_id"])

    @property
    def windows(self) -> list[Window]:
        return [(row["first_day"], row["last_day"]) for row in (self.before, self.after)]

    def change_of(self, name: str, planted_pct: float) -> FittedChange | None:
        if (name, planted_pct) not in self.changes:
            frames = list(map(alongside, self._fetch(name, planted_pct), self.own))
            self.changes[name, planted_pct] = self._compare(frames)[1]
        return self.changes[name, planted_pct]

    def trial(self, hosts: dict[tuple[object, ...], "_Case"]) -> Row:
        """`hosts` holds the case that first fitted each turbine on the same days."""
        planted = {self.before["turbine_id"]: self.after["planted_pct"]}
        changes = {
            name: hosts.setdefault((name, *self.windows), self).change_of(
                name, planted.get(name, 0)
            )
            for name in (*planted, *self.before["controls"])
        }
        own = changes.pop(self.before["turbine_id"])
        controls = {name: change for name, change in changes.items() if change}
        if own is None or (changes and not controls):
            return {"kind": "uplift"} | skipped("The trial's turbines have too few records.")
        return {"kind": "uplift"} | attempt(
            partial(net_uplift, own, controls, draws=self._draws), []
        )

    def uplift(self) -> Iterator[Row]:
        own_row, own = self._compare(self.own)
        yield own_row | {"kind": "member", "member_id": self.before["turbine_id"]}
        if own is None:
            yield own_row | {"kind": "uplift"}
            return
        controls = {}
        for name in self.before["controls"]:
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
        if self.before["controls"] and not controls:
            yield {"kind": "uplift"} | skipped(NO_CONTROL)
        else:
            net = partial(net_uplift, own, controls, draws=self._draws)
            yield {"kind": "uplift"} | attempt(net, self.before["controls"])

    def further_periods(self) -> Iterator[Row]:
        for period in self.before["further_periods"]:
            window = period["first_day"], period["last_day"]
            frames = [self.own[0], self.source.fetch(self.before["turbine_id"], window)]
            yield self._compare(frames)[0] | {"kind": "period", "period": period["period"]}

    def window_lengths(self) -> Iterator[Row]:
        """Up to twelve months on either side, as far as the study's periods reach."""
        end = pd.Timestamp(self.before["last_day"]) + pd.Timedelta(days=1)
        start = pd.Timestamp(self.after["first_day"])
        days = min(
            (row["last_day"] - row["first_day"]).days + 1 for row in (self.before, self.after)
        )
        for months in range(1, min(round(days / 30.44), 12) * self.before["window_lengths"] + 1):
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
                row |= {"lower_pct": None, "upper_pct": None}
                yield row | {"kind": "pair", "member_id": one, "other_id": other, "period": period}

    @property
    def _draws(self) -> int:
        return round(self.settings["bootstrap_draws"])

    def _fetch(self, turbine_id: str, planted_pct: float = 0) -> list[pd.DataFrame]:
        before, after = self.windows
        return [
            self.source.fetch(turbine_id, before),
            self.source.fetch(turbine_id, after, planted_pct),
        ]

    def _compare(self, frames: list[pd.DataFrame]) -> tuple[Row, FittedChange | None]:
        try:
            change, fitted = self.comparer.compare(frames)
            estimate = net_uplift(change, draws=self._draws)
        except InsufficientDataError as error:
            return skipped(error), None
        return {"status": "ok"} | asdict(estimate) | fitted, change
