"""Each turbine's indices over its life: decomposed, set against the fleet, and grouped."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.neighbourhood import Neighbourhood
from bladewatch._warehouse.weeks import Calendar
from bladewatch.methods import InsufficientDataError, decompose_weeks, group_trends

_PARTS = ("trend_pct", "seasonal_pct", "remainder_pct")
_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "performance_index", "reason", "trend_shape"), pa.string())
    | {"week_start": pa.timestamp("us"), "trend_group": pa.int64(), "is_relative": pa.bool_()}
    | dict.fromkeys(("performance_pct", *_PARTS, "fleet_relative_pct", "level_pct"), pa.float64())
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
    """`level_pct` is unsmoothed, without its season, and against the fleet if `is_relative`."""
    rows = indices.select(
        "*, (index_value - usual_value) * pct_per_unit as performance_pct, "
        "(unsmoothed_value - usual_value) * pct_per_unit as unsmoothed_pct"
    ).df()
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
    frames, parts, levels, spans = {}, {}, {}, {}
    for name, own in rows.groupby("turbine_id"):
        values = calendar.spread(own, "performance_pct")
        frame = pd.DataFrame({"week_start": calendar.week_starts, "performance_pct": values})
        levels[name] = calendar.spread(own, "unsmoothed_pct")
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

    # A neighbour that is too young to have a season must not bring the season back in.
    unseasoned = {name: levels[name] - each.seasonal for name, each in parts.items()}
    performances = {name: frame["performance_pct"].to_numpy() for name, frame in frames.items()}
    for name, frame in frames.items():
        alike = unseasoned if name in parts else levels
        if index == "neighbour_energy":
            frame["fleet_relative_pct"], frame["level_pct"] = performances[name], alike[name]
            frame["is_relative"] = True
            continue
        relative, level = (neighbourhood.from_values(name, index, v) for v in (performances, alike))
        frame["fleet_relative_pct"] = relative[0] if relative else np.nan
        frame["level_pct"] = level[0] if level else (alike[name] if name in parts else np.nan)
        frame["is_relative"] = level is not None
    return [frame[spans[name]] for name, frame in frames.items()]
