"""Short texts that change whenever rows, or the code that makes them, change."""

import hashlib
import json
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any
from uuid import uuid4

from duckdb import DuckDBPyRelation

from bladewatch import __version__
from bladewatch._project import PROJECT_DIR
from bladewatch._sql import identifier

Summary = tuple[str, int]  # the digest of some rows, and their number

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
# Files, other databases, the clock and chance.
_READS_OUTSIDE = re.compile(
    r"""\b(read_\w+|\w+_scan|glob|getenv|now|today|random|uuid\w*|gen_random_uuid)"?\s*\(
    | \b(get_)?current_(date|time|timestamp|localtimestamp)\b
    | \b(from|join)\s+(?P<quote>['"])[^'"\n]+\.\w+(?P=quote)""",
    re.IGNORECASE | re.VERBOSE,
)


def digest(*parts: object) -> str:
    """Of anything whose `repr` tells it apart."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()[:32]


def reads_outside(query: str) -> bool:
    return bool(_READS_OUTSIDE.search(query))


def sql_digest(query: str) -> str:
    """Never the same twice if the query reads more than tables, since no digest covers that."""
    return digest(query, uuid4() if reads_outside(query) else None)


def rows_digest(rows: DuckDBPyRelation, is_empty: bool = False) -> str:
    """The order of the rows does not count. Rows that are known to be none need no query."""
    summary = (0, None) if is_empty else rows.aggregate(summary_sql(rows)).fetchall()[0]
    return digest(columns_of(rows), *summary)


def part_digests(rows: DuckDBPyRelation, part: str, count: str = "count(*)") -> dict[Any, Summary]:
    """Of the rows with each value of the expression `part`."""
    found = rows.aggregate(f"{part}, {summary_sql(rows, count)}", part).fetchall()
    columns = columns_of(rows)
    return {key: (digest(columns, n, total), n) for key, n, total in found if key is not None}


def columns_of(rows: DuckDBPyRelation) -> list[tuple[str, str]]:
    return list(zip(rows.columns, map(str, rows.types), strict=True))


def summary_sql(rows: DuckDBPyRelation, count: str = "count(*)") -> str:
    """Two aggregates, which add up over parts: the rows' number, and the sum of their hashes."""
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
    folders = ("_build", "_incremental", "_warehouse", "methods")
    files = [path for name in folders for path in sorted((package / name).rglob("*.py"))]
    files += sorted([*PROJECT_DIR.glob("expectations/*.yml"), *PROJECT_DIR.glob("seeds/*.csv")])
    return digest(versions(), [path.read_text(encoding="utf-8") for path in files])
