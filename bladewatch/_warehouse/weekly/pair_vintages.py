"""Every watched pair's weeks, fitted year by year so that a new week redoes only the last."""

from collections import defaultdict
from datetime import datetime, timedelta
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._incremental.fits import run_fits
from bladewatch._sql import among, literal
from bladewatch._warehouse.weekly.pair_hours import paired
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._weekly.vintages import PairSeries, year_of_vintages

Pair = tuple[str, str]

_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "neighbour_id"), pa.string())
    | dict.fromkeys(("known_week", "first_week"), pa.int64())
    | {"views": pa.list_(pa.float64())}
)
# A judgement, which changes only the time and the memory that a fit takes.
_PAIRS_PER_FIT = 40


def farm_calendar(watches: DuckDBPyRelation) -> Calendar:
    """From the week of the farm's first normal record to its last whole week."""
    bounds = "date_trunc('week', min(reference_started_at))::timestamp, max(whole_weeks_ended_at)"
    [(first, end)] = watches.aggregate(bounds).fetchall()
    return Calendar(first, (end - first).days // 7) if first else Calendar(datetime.min, 0)


def fit_pair_vintages(hours: DuckDBPyRelation, watches: DuckDBPyRelation) -> pa.Table:
    calendar, year = farm_calendar(watches), WHOLE_WEEKS_PER_YEAR
    listed = watches.select("turbine_id, unnest(nearest_ids)").fetchall()
    pairs, fits = sorted({(min(pair), max(pair)) for pair in listed}), []
    for first in range(0, calendar.week_count + 1, year) if pairs else ():
        start, end = (
            calendar.start(first - year),
            calendar.start(min(first + year, calendar.week_count)),
        )
        rows = hours.filter(
            f"interval_start >= {literal(start)} and interval_start < {literal(end)}"
        )
        for place in range(0, len(pairs), _PAIRS_PER_FIT):
            own = pairs[place : place + _PAIRS_PER_FIT]
            theirs = rows.filter(among("turbine_id", {name for pair in own for name in pair}))
            fits.append(
                partial(_fit_year, theirs.select("* exclude (limit_spans)"), own, start, first)
            )
    return pa.concat_tables([_SCHEMA.empty_table(), *run_fits("pair_vintages", fits)])


def _fit_year(hours: DuckDBPyRelation, pairs: list[Pair], start: datetime, first: int) -> pa.Table:
    rows = hours.order("turbine_id, interval_start").df()
    rows["week"] = (rows["interval_start"] - pd.Timestamp(start)) // timedelta(weeks=1)
    turbines = dict(iter(rows.set_index("interval_start").groupby("turbine_id")))
    found = [
        (one, other, known, first - WHOLE_WEEKS_PER_YEAR, views.ravel())
        for one, other in pairs
        if {one, other} <= turbines.keys()
        for both in [turbines[one].align(turbines[other], join="inner", axis=0)]
        for known, views in year_of_vintages(paired(*both), first)
    ]
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, r, strict=True)) for r in found], _SCHEMA)


def read_pairs(vintages: DuckDBPyRelation) -> dict[Pair, PairSeries]:
    """Each pair both ways round."""
    found: dict[Pair, dict[int, tuple[int, NDArray[np.float64]]]] = defaultdict(dict)
    for one, other, known, first, views in vintages.select(*_SCHEMA.names).fetchall():
        found[one, other][known] = first, np.array(views, float).reshape(2, 2, -1)
    return {pair: PairSeries(own) for pair, own in found.items()} | {
        (other, one): PairSeries(own, sign=-1) for (one, other), own in found.items()
    }
