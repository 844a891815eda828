"""Short texts that change whenever rows, or the code that makes them, change."""

import hashlib
import json
from datetime import datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path

from duckdb import DuckDBPyRelation

from bladewatch import __version__
from bladewatch._project import PROJECT_DIR
from bladewatch._sql import identifier

_LIBRARIES = (
    "dbt-core",
    "dbt-duckdb",
    "duckdb",
    "great-expectations",
    "numpy",
    "pandas",
    "pyarrow",
    "scikit-learn",
    "scipy",
    "statsmodels",
)


def digest(*parts: object) -> str:
    """Of anything whose `repr` tells it apart."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()[:32]


def rows_digest(rows: DuckDBPyRelation) -> str:
    """The order of the rows does not count."""
    return digest(columns_of(rows), *rows.aggregate(_summary(rows)).fetchall()[0])


def span_digests(
    rows: DuckDBPyRelation, span_start: str, count: str = "count(*)"
) -> dict[datetime, tuple[str, int]]:
    """The digest and the number of the rows with each value of the expression `span_start`."""
    found = rows.aggregate(
        f"({span_start})::timestamp, {_summary(rows, count)}", span_start
    ).fetchall()
    columns = columns_of(rows)
    return {start: (digest(columns, n, total), n) for start, n, total in found if start is not None}


def columns_of(rows: DuckDBPyRelation) -> list[tuple[str, str]]:
    return list(zip(rows.columns, map(str, rows.types), strict=True))


def _summary(rows: DuckDBPyRelation, count: str = "count(*)") -> str:
    # DuckDB gives an empty list the hash of a null one. Their texts differ.
    cells = [
        identifier(name) + "::varchar" * kind.endswith(("]", ")"))
        for name, kind in columns_of(rows)
    ]
    return f"{count}, sum(hash(hash({', '.join(cells)})))"


@cache
def versions() -> dict[str, str]:
    return {"bladewatch": __version__} | {name: version(name) for name in _LIBRARIES}


@cache
def code_digest() -> str:
    """Of all that a Python model runs, so that an edited checkout counts as a new version."""
    package = Path(__file__).parents[1]
    folders = ("_incremental", "_warehouse", "methods")
    files = [path for name in folders for path in sorted((package / name).glob("*.py"))]
    files += sorted([*PROJECT_DIR.glob("expectations/*.yml"), *PROJECT_DIR.glob("seeds/*.csv")])
    return digest(versions(), [path.read_text(encoding="utf-8") for path in files])
