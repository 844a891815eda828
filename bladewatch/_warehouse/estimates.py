"""One method's rows of `uplift_estimates`: each an estimate, or the reason for none."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch.methods import InsufficientDataError, UpliftEstimate

# A control that ran for only part of a period saw other seasons than the test turbine did.
MIN_CONTROL_COVERAGE_PCT = 50
NO_CONTROL = "No control has enough data for half of the test turbine's time in both periods."

ESTIMATE_SCHEMA = pa.schema(
    dict.fromkeys(("study_id", "turbine_id", "method", "status", "reason"), pa.string())
    | dict.fromkeys(("uplift_pct", "own_change_pct", "lower_pct", "upper_pct"), pa.float64())
    | {"controls": pa.list_(pa.string())}
)


@dataclass(frozen=True)
class StudyTurbine:
    study_id: str
    turbine_id: str
    controls: list[str]

    def rows_of(self, table: DuckDBPyRelation) -> DuckDBPyRelation:
        return table.filter(
            f"study_id = {literal(self.study_id)} and turbine_id = {literal(self.turbine_id)}"
        )


def estimate_each(
    method: str, studies: DuckDBPyRelation, estimate: Callable[[StudyTurbine], UpliftEstimate]
) -> pa.Table:
    rows = []
    for row in studies.select("study_id, turbine_id, controls").distinct().order("all").fetchall():
        case = StudyTurbine(*row)
        key = {"study_id": case.study_id, "turbine_id": case.turbine_id, "method": method}
        rows.append(key | estimate_columns(partial(estimate, case), case.controls))
    return pa.Table.from_pylist(rows, schema=ESTIMATE_SCHEMA)


def estimate_columns(
    estimate: Callable[[], UpliftEstimate], controls: list[str]
) -> dict[str, object]:
    """Too little data gives a `skipped` row. Any other error is a bug, and fails the build."""
    try:
        found = estimate()
    except InsufficientDataError as error:
        return {"status": "skipped", "reason": str(error)}
    unused = ", ".join(sorted(set(controls) - set(found.controls)))
    return asdict(found) | {
        "status": "ok",
        "reason": f"Controls left out: {unused}." if unused else None,
    }
