"""Each turbine's indices over its life: decomposed, set against the fleet, and grouped."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_whole
from bladewatch._warehouse.weekly.neighbourhood import Neighbourhood
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import InsufficientDataError, decompose_weeks, group_trends

_PARTS = ("trend_pct", "seasonal_pct", "remainder_pct")
_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "performance_index", "reason", "trend_shape"), pa.string())
    | {"week_start": pa.timestamp("us"), "trend_group": pa.int64()}
    | dict.fromkeys(("performance_pct", *_PARTS, "fleet_relative_pct"), pa.float64())
)
_SHAPES = {
    "rising": "improving",
    "falling": "declining",
    "rise_then_fall": "improving_then_declining",
    "fall_then_rise": "declining_then_improving",
}


def decompose_lifetimes(
    indices: DuckDBPyRelation, watches: DuckDBPyRelation, lasting_work: DuckDBPyRelation
) -> pa.Table:
    return fit_whole(_lifetimes, indices, watches, lasting_work)


def _lifetimes(
    indices: DuckDBPyRelation, watches: DuckDBPyRelation, lasting_work: DuckDBPyRelation
) -> pa.Table:
    rows = indices.df()
    if rows.empty:
        return _SCHEMA.empty_table()
    calendar = Calendar.of(rows["week_start"])
    neighbourhood = Neighbourhood(calendar, watches, lasting_work)
    frames = [
        frame.assign(performance_index=index)
        for index, own in rows.groupby("performance_index")
        for frame in _of_index(own, index, calendar, neighbourhood)
    ]
    table = pd.concat(frames).reindex(columns=_SCHEMA.names)
    texts = table[["reason", "trend_shape"]].astype(object)
    return pa.Table.from_pandas(table.assign(**texts), _SCHEMA, preserve_index=False)


def _of_index(
    rows: pd.DataFrame, index: str, calendar: Calendar, neighbourhood: Neighbourhood
) -> list[pd.DataFrame]:
    frames, parts, spans = {}, {}, {}
    for name, own in rows.groupby("turbine_id"):
        values = calendar.spread(own, "performance_pct")
        frame = pd.DataFrame({"week_start": calendar.week_starts, "performance_pct": values})
        spans[name] = slice(calendar.weeks(own).min(), calendar.weeks(own).max() + 1)
        try:
            parts[name] = decompose_weeks(values)
        except InsufficientDataError as error:
            frame["reason"] = str(error)
        else:
            frame[list(_PARTS)] = np.column_stack([*vars(parts[name]).values()])
        frames[name] = frame.assign(turbine_id=name)
    for number, group in enumerate(group_trends(parts) if parts else [], 1):
        for name in group.turbine_ids:
            frames[name]["trend_group"] = number
            frames[name]["trend_shape"] = _SHAPES.get(group.shape, group.shape)

    performances = {name: frame["performance_pct"].to_numpy() for name, frame in frames.items()}
    for name, frame in frames.items():
        if index == "neighbour_energy":
            frame["fleet_relative_pct"] = performances[name]
        elif relative := neighbourhood.from_values(name, index, performances):
            frame["fleet_relative_pct"] = relative[0]
    return [frame[spans[name]] for name, frame in frames.items()]
