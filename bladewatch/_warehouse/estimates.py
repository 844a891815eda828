"""One method's rows of `uplift_estimates`: each an estimate, or the reason for none."""

from collections.abc import Callable
from dataclasses import asdict, dataclass

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch.methods import InsufficientDataError, UpliftEstimate

_SCHEMA = pa.schema(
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
    """Too little data gives a `skipped` row. Any other error is a bug, and fails the build."""
    wanted = studies.filter(f"{literal(method)} in methods")
    rows = []
    for row in wanted.select("study_id, turbine_id, controls").distinct().order("all").fetchall():
        case = StudyTurbine(*row)
        key = {"study_id": case.study_id, "turbine_id": case.turbine_id, "method": method}
        try:
            found = estimate(case)
        except InsufficientDataError as error:
            rows.append(key | {"status": "skipped", "reason": str(error)})
        else:
            unused = ", ".join(sorted(set(case.controls) - set(found.controls)))
            reason = f"Controls left out: {unused}." if unused else None
            rows.append(key | asdict(found) | {"status": "ok", "reason": reason})
    return pa.Table.from_pylist(rows, schema=_SCHEMA)
