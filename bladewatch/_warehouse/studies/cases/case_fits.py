"""Split a method's work into fits, one for all the cases with the same periods."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.fits import Fitter, run_fits
from bladewatch._sql import among, on_days
from bladewatch._warehouse.studies.cases.cases import Case, Window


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
        own = rows.filter(among("case_id", ids))
        return own.select(f"* replace (list_position({ids}, case_id) as case_id)")
    rows = rows.filter(
        among("turbine_id", {name for case in cases for name in (case.turbine_id, *case.controls)})
    )
    if "interval_start" not in rows.columns:
        return rows
    windows = sorted({window for case in cases for window in case.read_windows})
    whole = on_days("interval_start", windows[0][0], max(last for _, last in windows))
    if "limit_spans" in rows.columns:
        rows = _without_exposure(rows, sorted({w for case in cases for w in case.all_windows}))
    return rows.filter(whole).filter(" or ".join(on_days("interval_start", *w) for w in windows))


def _without_exposure(rows: DuckDBPyRelation, windows: list[Window]) -> DuckDBPyRelation:
    """What a standing limit of one period could touch is left out of all of them."""
    overlaps = " or ".join(
        f"(span.first_day <= '{last}' and coalesce(span.last_day >= '{first}', true))"
        for first, last in windows
    )
    # Without this column, a limit at other dates leaves the fit as it was.
    kept = [name for name in rows.columns if name != "limit_spans"]
    exposed = f"list_bool_or(list_transform(limit_spans, lambda span: {overlaps}))"
    return rows.filter(f"not coalesce({exposed}, false)").select(*kept)
