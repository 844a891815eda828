"""Run a method of turbine pairs on every case. Each row has a `kind`:

- `pair`: a test turbine against one control, with the method's details;
- `uplift`: the mean of a test turbine's pairs;
- `site`: the mean of a study's test turbines.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from statistics import fmean

import pyarrow as pa

from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.estimates import (
    ESTIMATE_SCHEMA,
    MIN_CONTROL_COVERAGE_PCT,
    NEEDS_CONTROL,
    Row,
    require_hours,
    skipped,
)
from bladewatch.methods import (
    FittedChange,
    InsufficientDataError,
    combine_changes,
    net_uplift,
    spread_between_pairs,
)

_SCHEMA = pa.schema(
    {field.name: field.type for field in ESTIMATE_SCHEMA}
    | dict.fromkeys(("kind", "control_id", "wind_source", "resolution"), pa.string())
    | {"pair_count": pa.int64(), "spread_pct": pa.float64()}
    | {"influences": pa.list_(pa.map_(pa.int64(), pa.float64()))}
)


@dataclass(frozen=True)
class PairChange:
    change: FittedChange
    own_change_pct: float | None = None
    wind_source: str | None = None
    resolution: str = "records"
    details: Row = field(default_factory=dict)


@dataclass(frozen=True)
class PairMethod:
    """`compare` takes a case and a control. `alone` serves a case without controls, if it can.
    `details` are the types of the further columns."""

    name: str
    compare: Callable[[Case, str], PairChange]
    details: Mapping[str, pa.DataType]
    alone: Callable[[Case], PairChange] | None = None


def require_overlap(hours: float, coverage_pct: float, settings: Mapping[str, float]) -> None:
    """Both figures are those of the worse period."""
    require_hours(hours, settings)
    if coverage_pct < MIN_CONTROL_COVERAGE_PCT:
        raise InsufficientDataError(
            "The control has usable records for under half of the test turbine's time in a "
            "period. Gaps, stops and operating limits all count: see exclusion_funnel."
        )


def estimate_pairs(
    method: PairMethod, cases: list[Case], settings: Mapping[str, float]
) -> pa.Table:
    """The rows of the kinds `pair` and `uplift`."""
    run = _Run(method, round(settings["bootstrap_draws"]))
    rows = [row | {"method": method.name} for case in cases for row in run.case_rows(case)]
    return pa.Table.from_pylist(rows, schema=pa.schema([*_SCHEMA, *method.details.items()]))


def with_site_rows(estimates: pa.Table, settings: Mapping[str, float]) -> pa.Table:
    """A study's turbines may each have their own periods, and so come from several fits."""
    studies: dict[tuple[str, str], dict[tuple[str, str], FittedChange]] = defaultdict(dict)
    for row in estimates.select(_SCHEMA.names).to_pylist():
        if row["influences"]:
            before, after = map(dict, row["influences"])
            pairs = studies[row["study_id"], row["method"]]
            pairs[row["turbine_id"], row["control_id"]] = FittedChange(
                row["uplift_pct"], (before, after)
            )
    rows = [
        _site_row(pairs, round(settings["bootstrap_draws"])) | {"study_id": study, "method": method}
        for (study, method), pairs in studies.items()
    ]
    sites = pa.Table.from_pylist(rows, schema=estimates.schema)
    return pa.concat_tables([estimates, sites]).drop_columns("influences")


def _site_row(pairs: dict[tuple[str, str], FittedChange], draws: int) -> Row:
    counts = Counter(name for name, _ in pairs)
    site = combine_changes(
        (change, 1 / counts[name] / len(counts)) for (name, _), change in pairs.items()
    )
    changes = {pair: change.change_pct for pair, change in pairs.items()}
    return asdict(net_uplift(site, draws=draws)) | {
        "kind": "site",
        "pair_count": len(changes),
        "spread_pct": spread_between_pairs(changes) if len(changes) > 1 else None,
    }


class _Run:
    def __init__(self, method: PairMethod, draws: int) -> None:
        self._method, self._draws = method, draws

    def case_rows(self, case: Case) -> Iterator[Row]:
        key = case.key
        pairs, refusals = {}, defaultdict(list)
        for name in case.controls:
            row = key | {"kind": "pair", "control_id": name}
            try:
                found = self._method.compare(case, name)
                influences = None if case.is_trial else found.change.influences
                yield row | self._mean([found]) | found.details | {"influences": influences}
                pairs[name] = found
            except InsufficientDataError as error:
                refusals[str(error)].append(name)
                yield row | skipped(error)

        reasons = " ".join(f"{', '.join(names)}: {why}" for why, names in refusals.items())
        row = key | {"kind": "uplift"}
        if pairs:
            reason = f"Controls left out. {reasons}" if reasons else None
            yield row | self._mean([*pairs.values()]) | {"controls": [*pairs], "reason": reason}
        elif case.controls or not self._method.alone:
            yield row | skipped(reasons or NEEDS_CONTROL)
        else:
            try:
                yield row | self._mean([self._method.alone(case)]) | {"controls": []}
            except InsufficientDataError as error:
                yield row | skipped(error)

    def _mean(self, pairs: list[PairChange]) -> Row:
        mean = combine_changes((pair.change, 1 / len(pairs)) for pair in pairs)
        own = [pair.own_change_pct for pair in pairs if pair.own_change_pct is not None]
        return asdict(net_uplift(mean, draws=self._draws)) | {
            "status": "ok",
            "own_change_pct": fmean(own) if own else None,
            # Of pairs that differ, the weaker is named.
            "wind_source": max((pair.wind_source or "" for pair in pairs), default="") or None,
            "resolution": min(pair.resolution for pair in pairs),
        }
