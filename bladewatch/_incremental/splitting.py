"""Split a model's work into fits: by turbine, or by span of time."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.digests import digest, part_digests
from bladewatch._incremental.fits import Digested, Fitter, run_fits
from bladewatch._sql import among


def turbine_ids(table: DuckDBPyRelation) -> list[str]:
    return [name for (name,) in table.select("turbine_id").distinct().order("all").fetchall()]


def in_groups(names: list[str], size: int) -> list[list[str]]:
    return [names[first : first + size] for first in range(0, len(names), size)]


def fit_whole(fit: Fitter, *arguments: object) -> pa.Table:
    """In one piece, by a worker. It need not be kept, since its model's table is."""
    return run_fits(fit.__name__.lstrip("_"), [partial(fit, *arguments)], keep=False)[0]


def fit_turbines(
    fit: Fitter, rows: DuckDBPyRelation, *shared: object, together: int = 1, keep: bool = True
) -> pa.Table:
    """`fit` gets the rows of `together` turbines at a time, and then the shared arguments."""
    groups = in_groups(turbine_ids(rows), together)
    fits = [
        partial(fit, rows.filter(among("turbine_id", group)), *shared) for group in groups or [[]]
    ]
    return pa.concat_tables(run_fits(fit.__name__.lstrip("_"), fits, keep))


def split_in_time(rows: DuckDBPyRelation, column: str, length: str) -> dict[datetime, Digested]:
    """Spans of an SQL interval's `length`, counted from 1970, so that new data move none."""
    start = f"time_bucket(interval '{length}', {column}, timestamp '1970-01-01')"
    within = f"{column} >= '{{0}}' and {column} < timestamp '{{0}}' + interval '{length}'"
    return {
        first: Digested(rows.filter(within.format(first)), content)
        for first, (content, _) in sorted(part_digests(rows, start).items())
    }


def split_off_latest(
    rows: DuckDBPyRelation, column: str, length: str, min_earlier_spans: int
) -> tuple[dict[str, Digested], dict[str, DuckDBPyRelation]]:
    """Each turbine's rows before its latest span, and the rest. One with too few earlier spans
    has only a rest. Spans of whole weeks begin on a Monday.
    """
    spans = defaultdict(list)
    parts = part_digests(rows, f"(turbine_id, time_bucket(interval '{length}', {column}))")
    for (name, first), (content, _) in sorted(parts.items()):
        spans[name].append((first, content))
    earlier, rest = {}, {}
    for name, (*before, (cut, _)) in spans.items():
        rest[name] = own = rows.filter(among("turbine_id", [name]))
        if len(before) >= min_earlier_spans:
            earlier[name] = Digested(own.filter(f"{column} < '{cut}'"), digest(before))
            rest[name] = own.filter(f"{column} >= '{cut}'")
    return earlier, rest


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
