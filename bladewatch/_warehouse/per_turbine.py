"""Fetch a table one turbine at a time, so that no fit holds a whole farm's records."""

from collections.abc import Iterator

import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal


def turbine_ids(table: DuckDBPyRelation) -> list[str]:
    return [name for (name,) in table.select("turbine_id").distinct().order("all").fetchall()]


def each_turbine(table: DuckDBPyRelation, order: str) -> Iterator[tuple[str, pd.DataFrame]]:
    for name in turbine_ids(table):
        yield name, table.filter(f"turbine_id = {literal(name)}").order(order).df()
