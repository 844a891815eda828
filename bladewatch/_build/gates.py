"""A quality gate: a layer's suite, run and written down as a table.

A model that `is_gate` fails once its table is written, if any row has `stops_build`. Raising here
instead would bury the message in a traceback.
"""

from collections.abc import Mapping

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._build.met_history import MetHistory
from bladewatch._build.running import RunningBuild
from bladewatch._build.suites import run_suite

_SCHEMA = pa.schema(
    {
        "layer": pa.string(),
        "table_name": pa.string(),
        "column_name": pa.string(),
        "expectation": pa.string(),
        "status": pa.string(),
        "unexpected_count": pa.int64(),
        "message": pa.string(),
        "rule": pa.string(),
        "stops_build": pa.bool_(),
    }
)
_RECORDED = ("layer", "table_name", "column_name", "expectation", "status", "message")


def run_gate(layer: str, **tables: DuckDBPyRelation) -> pa.Table:
    build = RunningBuild.current
    history = MetHistory(build.farm.fits / f"{layer}_gate.json")
    rows: list[Mapping[str, object]] = [
        {
            "layer": layer,
            "table_name": check.table_name,
            "column_name": ", ".join(check.columns),
            "expectation": check.expectation,
            "status": check.status,
            "unexpected_count": check.unexpected_count,
            "message": check.message,
            "rule": check.rule,
            "stops_build": check.stops_build,
        }
        for check in run_suite(layer, tables, history)
    ]
    history.save()
    build.record.failed_checks += [
        {key: str(row[key]) for key in _RECORDED} for row in rows if row["stops_build"]
    ]
    return pa.Table.from_pylist(rows, schema=_SCHEMA)
