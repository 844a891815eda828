"""`kernel_plus` on the records of each test turbine and its controls."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from bladewatch._warehouse.cases import Case, Window, read_cases
from bladewatch._warehouse.pair_estimates import (
    PairChange,
    PairMethod,
    Row,
    estimate_pairs,
    require_overlap,
)
from bladewatch._warehouse.study_records import (
    DENSITY,
    DIRECTION,
    WIND,
    as_records,
    fetch_normal,
    usable_inputs,
)
from bladewatch.methods import (
    FittedChange,
    InsufficientDataError,
    KernelPlus,
    WindPairs,
    anemometer_offsets,
    combine_changes,
    residual_change,
)

_FURTHER_INPUTS = [DIRECTION, DENSITY, "humidity_pct", "turbulence_intensity", "shear_exponent"]
_AT_THE_MAST = [WIND, DIRECTION, "turbulence_intensity"]
_MIN_MAST_COVERAGE = 0.8
_OFFSET = {"bin_ms": pa.float64(), "offset_ms": pa.float64()}
_COUNTS = dict.fromkeys(("before_count", "after_count"), pa.int64())
_DETAILS = {"inputs": pa.list_(pa.string()), "offsets": pa.list_(pa.struct(_OFFSET | _COUNTS))}


def estimate_kernel_plus(
    cases: DuckDBPyRelation, records: DuckDBPyRelation, settings: Mapping[str, float]
) -> pa.Table:
    # dbt runs two models at once, and a result must not depend on the number of threads.
    threadpool_limits(1, user_api="blas")
    comparer = _Comparer(records, settings)
    method = PairMethod("kernel_plus", comparer.compare, _DETAILS, comparer.alone)
    return estimate_pairs(method, read_cases(cases, method.name), settings)


class _Member:
    """One turbine's records before and after, with its model and what that predicts."""

    def __init__(self, frames: list[pd.DataFrame]) -> None:
        self.inputs = usable_inputs(frames, _FURTHER_INPUTS)
        self.frames = [frame.dropna(subset=self.inputs) for frame in frames]
        self._predicted: dict[int, pd.Series] = {}

    @cached_property
    def _model(self) -> KernelPlus:
        return KernelPlus(as_records(self.frames[0], self.inputs))

    def predict(self, frame: pd.DataFrame) -> pd.Series:
        return pd.Series(self._model.predict(as_records(frame, self.inputs)), frame.index)

    def predicted(self, period: int) -> pd.Series:
        if period not in self._predicted:
            self._predicted[period] = self.predict(self.frames[period])
        return self._predicted[period]

    def change(self, times: list[pd.Index], after: pd.Series | None = None) -> FittedChange:
        frames = [frame.loc[own] for frame, own in zip(self.frames, times, strict=True)]
        predicted = [self.predicted(0), self.predicted(1) if after is None else after]
        return residual_change(
            [frame["power_kw"] for frame in frames],
            [each.loc[own] for each, own in zip(predicted, times, strict=True)],
            [frame["block"] for frame in frames],
        )

    def slope(self, wind_ms: pd.Series) -> pd.Series:
        """Of the curve before, in kW per m/s."""
        before = self.frames[0]
        curve = before.groupby(before[WIND].round())[[WIND, "power_kw"]].mean()
        slopes = np.gradient(curve["power_kw"], curve[WIND])
        return pd.Series(np.interp(wind_ms, curve[WIND], slopes), wind_ms.index)


@dataclass
class _Comparer:
    """Keeps the fits of one pair of periods, since cases share their controls."""

    records: DuckDBPyRelation
    settings: Mapping[str, float]
    _windows: tuple[Window, Window] | None = None
    _members: dict[tuple[str, bool], _Member] = field(default_factory=dict)
    _uses_mast: dict[int, bool] = field(default_factory=dict)

    def alone(self, case: Case) -> PairChange:
        test = self._test(case)
        times = [frame.index for frame in test.frames]
        require_overlap(min(map(len, times)) / 6, 100, self.settings)
        change = test.change(times)
        source = "mast" if self._uses_mast[case.case_id] else "nacelle"
        return PairChange(change, change.change_pct, source)

    def compare(self, case: Case, control_id: str) -> PairChange:
        test = self._test(case)
        uses_mast = self._uses_mast[case.case_id]
        control = self._member(case, control_id, uses_mast)
        both = list(zip(test.frames, control.frames, strict=True))
        times = [own.index.intersection(other.index) for own, other in both]
        shares = [len(t) / len(own) for t, own in zip(times, test.frames, strict=True)]
        require_overlap(min(map(len, times)) / 6, 100 * min(shares), self.settings)
        own, offsets = (
            (test.change(times), None) if uses_mast else self._corrected(test, control, times)
        )
        return PairChange(
            combine_changes([(own, 1), (control.change(times), -1)]),
            own.change_pct,
            "mast" if uses_mast else "corrected_nacelle",
            details={"inputs": test.inputs, "offsets": offsets},
        )

    def _corrected(
        self, test: _Member, control: _Member, times: list[pd.Index]
    ) -> tuple[FittedChange, list[Row]]:
        """The test turbine's change once its anemometer's offset is removed, and that offset."""

        def winds(period: int) -> WindPairs:
            own, other = (each.frames[period].loc[times[period]] for each in (test, control))
            # The control's vane is the one that the work cannot have touched.
            directions = [
                rows[DIRECTION].to_numpy()
                for rows, each in ((other, control), (own, test))
                if DIRECTION in each.inputs
            ]
            columns = own[WIND], other[WIND], own["block"]
            return WindPairs(*(column.to_numpy() for column in columns), *directions[:1])

        after = winds(1)
        offsets = anemometer_offsets(winds(0), after, self.settings["direction_match_deg"])
        corrected = test.frames[1].loc[times[1]].assign(**{WIND: offsets.correct(after)})
        predicted = test.predict(corrected)
        change = test.change(times, predicted)
        points_per_kw = -100 * corrected["power_kw"].sum() / predicted.sum() ** 2
        influences = offsets.influences(after, points_per_kw * test.slope(corrected[WIND]))
        columns = offsets.bin_ms, offsets.offset_ms, *offsets.record_counts
        return (
            combine_changes([(change, 1), (FittedChange(0, influences), 1)]),
            pd.DataFrame(dict(zip(_OFFSET | _COUNTS, columns, strict=True))).to_dict("records"),
        )

    def _test(self, case: Case) -> _Member:
        if case.case_id not in self._uses_mast:
            self._uses_mast[case.case_id] = bool(round(self.settings["use_mast_wind"])) and all(
                frame[f"mast_{WIND}"].count() >= _MIN_MAST_COVERAGE * len(frame)
                for frame in self._fetch(case, case.turbine_id)
            )
        test = self._member(case, case.turbine_id, self._uses_mast[case.case_id])
        if min(map(len, test.frames)) == 0:
            raise InsufficientDataError(
                "A period has no normal operation with a wind speed, from the nacelle or a mast."
            )
        return test

    def _member(self, case: Case, turbine_id: str, uses_mast: bool) -> _Member:
        if case.windows != self._windows:
            self._windows, self._members = case.windows, {}
        if (turbine_id, uses_mast) not in self._members:
            frames = self._fetch(case, turbine_id)
            if uses_mast:
                frames = [
                    frame.assign(**{name: frame[f"mast_{name}"] for name in _from_mast(frames)})
                    for frame in frames
                ]
            self._members[turbine_id, uses_mast] = _Member(frames)
        return self._members[turbine_id, uses_mast]

    def _fetch(self, case: Case, turbine_id: str) -> list[pd.DataFrame]:
        columns = [WIND, *_FURTHER_INPUTS, *(f"mast_{name}" for name in _AT_THE_MAST)]
        block_days = round(self.settings["bootstrap_block_days"])
        return [
            fetch_normal(self.records, turbine_id, window, columns, block_days)
            for window in case.windows
        ]


def _from_mast(frames: list[pd.DataFrame]) -> list[str]:
    """The mast's wind speed, and whatever else it measures nearly as often."""
    return [
        name
        for name in _AT_THE_MAST
        if all(f[f"mast_{name}"].count() >= 0.9 * f[f"mast_{WIND}"].count() for f in frames)
    ]
