"""Split a model's work into fits: by turbine, by span of time, or by the periods of its cases."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import groupby

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.digests import part_digests
from bladewatch._incremental.fits import Digested, Fitter, run_fits
from bladewatch._sql import literal
from bladewatch._warehouse.cases import Case


def turbine_ids(table: DuckDBPyRelation) -> list[str]:
    return [name for (name,) in table.select("turbine_id").distinct().order("all").fetchall()]


def in_groups(names: list[str], size: int) -> list[list[str]]:
    return [names[first : first + size] for first in range(0, len(names), size)]


def fit_turbines(
    fit: Fitter, rows: DuckDBPyRelation, *shared: object, together: int = 1, keep: bool = True
) -> pa.Table:
    """`fit` gets the rows of `together` turbines at a time, and then the shared arguments."""
    groups = in_groups(turbine_ids(rows), together)
    fits = [partial(fit, rows.filter(among(group)), *shared) for group in groups or [[]]]
    return pa.concat_tables(run_fits(fit.__name__.lstrip("_"), fits, keep))


def split_in_time(rows: DuckDBPyRelation, column: str, length: str) -> dict[datetime, Digested]:
    """Spans of an SQL interval's `length`, counted from 1970, so that new data move none."""
    start = f"time_bucket(interval '{length}', {column}, timestamp '1970-01-01')"
    within = f"{column} >= '{{0}}' and {column} < timestamp '{{0}}' + interval '{length}'"
    return {
        first: Digested(rows.filter(within.format(first)), content)
        for first, (content, _) in sorted(part_digests(rows, start).items())
    }


def fit_spans(
    fit: Fitter, tables: Sequence[DuckDBPyRelation], column: str, length: str, *shared: object
) -> pa.Table:
    """`fit` gets each table's rows in a span of the first table, and then the shared arguments."""
    spans = [split_in_time(rows, column, length) for rows in tables]
    nothing = [rows.limit(0) for rows in tables]
    fits = [
        partial(fit, *map(dict.get, spans, len(spans) * [first], nothing), *shared)
        for first in spans[0]
    ]
    return pa.concat_tables(
        run_fits(fit.__name__.lstrip("_"), fits or [partial(fit, *nothing, *shared)])
    )


def fit_cases(method: str, fit: Fitter, cases: Sequence[Case], *arguments: object) -> pa.Table:
    """`fit` gets the cases that have the same periods, since they share their turbines' fits.

    Of each relation it gets only what concerns them. They are numbered from 1 meanwhile, so that a
    new study or trial elsewhere leaves the fit as it was.
    """
    groups = [list(group) for _, group in groupby(cases, lambda case: case.windows)] or [[]]
    fits = [
        partial(
            fit,
            [replace(case, case_id=number, methods=[]) for number, case in enumerate(group, 1)],
            *(_concerning(group, a) if isinstance(a, DuckDBPyRelation) else a for a in arguments),
        )
        for group in groups
    ]
    tables = []
    for group, table in zip(groups, run_fits(method, fits), strict=True):
        ids = pa.array([None, *(case.case_id for case in group)], pa.int64())
        place = table.schema.get_field_index("case_id")
        tables.append(table.set_column(place, "case_id", ids.take(table["case_id"])))
    return pa.concat_tables(tables)


def _concerning(cases: list[Case], rows: DuckDBPyRelation) -> DuckDBPyRelation:
    if not cases:
        return rows.limit(0)
    if "case_id" in rows.columns:
        ids = [case.case_id for case in cases]
        own = rows.filter(f"case_id in ({', '.join(map(str, ids))})")
        return own.select(f"* replace (list_position({ids}, case_id) as case_id)")
    rows = rows.filter(
        among({name for case in cases for name in (case.turbine_id, *case.controls)})
    )
    if "interval_start" not in rows.columns:
        return rows
    windows = sorted({window for case in cases for window in case.all_windows})
    whole = (windows[0][0], max(last for _, last in windows))
    within = "(interval_start >= date '{}' and interval_start < date '{}' + 1)"
    return rows.filter(within.format(*whole)).filter(
        " or ".join(within.format(*w) for w in windows)
    )


def among(names: Iterable[str]) -> str:
    listed = ", ".join(map(literal, sorted(names)))
    return f"turbine_id in ({listed})" if listed else "false"
