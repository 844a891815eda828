"""Each turbine's weekly signals, with what its neighbours share taken off."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._warehouse.logged_work import read_work
from bladewatch._warehouse.weeks import Calendar
from bladewatch.methods import against_neighbours

_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "signal"), pa.string())
    | {"week_start": pa.timestamp("us")}
    | dict.fromkeys(
        ("residual", "own_residual", "load", "hour_count", "soiling_index"), pa.float64()
    )
    | {"is_relative": pa.bool_(), "neighbour_count": pa.int64()}
)
_MIN_WEEKS = 8


def relate_weeks(
    signals: DuckDBPyRelation,
    pairs: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    soiling: DuckDBPyRelation,
) -> pa.Table:
    """The weather does not move the fine pitch, which therefore stays the turbine's own."""
    own, paired = signals.filter("signal <> 'era5_power'").df(), pairs.df()
    if own.empty and paired.empty:
        return _SCHEMA.empty_table()
    calendar = Calendar.of(pd.concat([own["week_start"], paired["week_start"]]))
    listed = watches.select("turbine_id, neighbour_ids, watched_from").fetchall()
    neighbours = {name: others for name, others, _ in listed}
    first_weeks = {name: calendar.week(moment) for name, _, moment in listed}

    work = read_work(lasting_work, calendar)

    def related(
        name: str, signal: str, columns: dict[str, NDArray[np.float64]], fewest: int
    ) -> pd.DataFrame | None:
        first = first_weeks[name]
        known = {n: c for n, c in columns.items() if np.isfinite(c[:first]).sum() >= _MIN_WEEKS}
        if len(known) < fewest:
            return None
        jobs = [
            (week, column)
            for column, other in enumerate(known)
            for each in work[other]
            for week in range(each.first_week, each.last_week + 1)
            if each.may_move(signal)
        ]
        own_jobs = [each.last_week for each in work[name] if each.may_move(signal)]
        found = {
            "week_start": map(calendar.start, range(calendar.week_count)),
            "residual": against_neighbours(
                np.column_stack([*known.values()]), first, jobs, own_jobs
            ),
        }
        return pd.DataFrame(found).assign(neighbour_count=len(known))

    frames = []
    for signal, rows in own.groupby("signal"):
        by_turbine = {str(name): each for name, each in rows.groupby("turbine_id")}
        values = {name: calendar.spread(each, "residual") for name, each in by_turbine.items()}
        for name, each in by_turbine.items():
            columns = {n: values[name] - values[n] for n in neighbours[name] if n in values}
            each = each.assign(own_residual=each["residual"])
            if signal == "fine_pitch" or (found := related(name, str(signal), columns, 2)) is None:
                frames.append(each.assign(neighbour_count=0))
            else:
                frames.append(each.drop(columns="residual").merge(found, how="left"))
    for key, rows in paired.groupby("turbine_id"):
        columns = {str(n): calendar.spread(r, "residual") for n, r in rows.groupby("neighbour_id")}
        if (found := related(str(key), "neighbour_power", columns, 1)) is not None:
            weeks = rows.groupby("week_start", as_index=False)[["load", "hour_count"]].mean()
            frames.append(
                found.dropna().merge(weeks).assign(turbine_id=key, signal="neighbour_power")
            )
    if not frames:
        return _SCHEMA.empty_table()
    table = pd.concat(frames).merge(soiling.df(), on="week_start")
    table = table.reindex(columns=_SCHEMA.names)
    table = table.assign(is_relative=table["neighbour_count"] > 0)
    return pa.Table.from_pandas(table, _SCHEMA, preserve_index=False)
