"""Run `gaussian_process` or `energy_decomposition` on every comparison that the studies ask for.

Each comparison is one row, whose `kind` says what was compared:

- `member`: before against after, for the test turbine or a control;
- `uplift`: the test turbine's change, net of the controls';
- `period`: before against a further period;
- `window`: the months nearest the change;
- `pair`: one turbine against another, in one period.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import combinations
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from bladewatch._sql import literal
from bladewatch._warehouse.comparers import Comparer, CurveComparer, EnergyComparer
from bladewatch._warehouse.estimates import (
    ESTIMATE_SCHEMA,
    MIN_CONTROL_COVERAGE_PCT,
    NO_CONTROL,
    estimate_columns,
)
from bladewatch._warehouse.study_records import RecordSource, alongside
from bladewatch.methods import (
    FittedChange,
    InsufficientDataError,
    bin_records,
    iec_binning,
    net_uplift,
)

Row = dict[str, object]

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
    wanted = studies.filter(f"{literal(method)} in methods").order(
        "study_id, turbine_id, first_day"
    )
    periods = wanted.to_arrow_table().to_pylist()
    tables, paired = [_SCHEMA.empty_table()], set()
    for before, after in zip(periods[::2], periods[1::2], strict=True):
        comparer = _COMPARERS[method](limits[before["turbine_id"]], settings)
        case = _Case(before, after, source, comparer, settings)
        rows = list(case.uplift())
        if method == "gaussian_process":
            rows += [*case.further_periods(), *case.window_lengths()]
        if before["turbine_pairs"] and before["study_id"] not in paired:
            paired.add(before["study_id"])
            tests = {row["turbine_id"] for row in periods if row["study_id"] == before["study_id"]}
            rows += case.pairs(sorted(tests | set(before["controls"])))
        key = {"study_id": before["study_id"], "turbine_id": before["turbine_id"], "method": method}
        tables.append(pa.Table.from_pylist([key | row for row in rows], schema=_SCHEMA))
    return pa.concat_tables(tables)


@dataclass
class _Case:
    """One test turbine of one study. `before` and `after` are its rows of `farm_studies`."""

    before: Mapping[str, Any]
    after: Mapping[str, Any]
    source: RecordSource
    comparer: Comparer
    settings: Mapping[str, float]
    own: list[pd.DataFrame] = field(init=False)

    def __post_init__(self) -> None:
        self.own = self._fetch(self.before["turbine_id"])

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
                if change:
                    controls[name] = change
        if self.before["controls"] and not controls:
            yield {"kind": "uplift", "status": "skipped", "reason": NO_CONTROL}
        else:
            net = partial(net_uplift, own, controls, draws=self._draws)
            yield {"kind": "uplift"} | estimate_columns(net, self.before["controls"])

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
            by_bins = partial(
                iec_binning,
                binned[0],
                binned[1],
                min_bin_records=round(self.settings["min_bin_records"]),
                min_curve_hours=self.settings["min_curve_hours"],
                draws=self._draws,
            )
            key = {"kind": "window", "months": months}
            yield self._compare(frames)[0] | key | {"grid": None}
            yield estimate_columns(by_bins, []) | key | {"method": "iec_binning"}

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

    def _fetch(self, turbine_id: str) -> list[pd.DataFrame]:
        windows = [(row["first_day"], row["last_day"]) for row in (self.before, self.after)]
        return [self.source.fetch(turbine_id, window) for window in windows]

    def _compare(self, frames: list[pd.DataFrame]) -> tuple[Row, FittedChange | None]:
        try:
            change, fitted = self.comparer.compare(frames)
            estimate = net_uplift(change, draws=self._draws)
        except InsufficientDataError as error:
            return {"status": "skipped", "reason": str(error)}, None
        return {"status": "ok"} | asdict(estimate) | fitted, change
