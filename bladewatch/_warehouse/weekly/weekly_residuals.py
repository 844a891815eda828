"""Each turbine's weekly signals, with what its neighbours share taken off."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._warehouse.weekly.neighbourhood import Neighbourhood
from bladewatch._warehouse.weekly.weeks import Calendar

_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "signal"), pa.string())
    | {"week_start": pa.timestamp("us")}
    | dict.fromkeys(
        ("residual", "own_residual", "load", "hour_count", "soiling_index"), pa.float64()
    )
    | {"is_relative": pa.bool_(), "neighbour_count": pa.int64()}
)
_SET_BY_THE_CONTROLLER = ("fine_pitch", "uneven_pitch", "full_load_power")


def relate_weeks(
    signals: DuckDBPyRelation,
    pairs: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    soiling: DuckDBPyRelation,
) -> pa.Table:
    """The weather does not move what the controller sets, which so stays the turbine's own."""
    own, paired = signals.filter("signal <> 'era5_power'").df(), pairs.df()
    if own.empty and paired.empty:
        return _SCHEMA.empty_table()
    calendar = Calendar.of(pd.concat([own["week_start"], paired["week_start"]]))
    neighbourhood = Neighbourhood(calendar, watches, lasting_work)

    def placed(rows: pd.DataFrame, found: tuple[NDArray[np.float64], int]) -> pd.DataFrame:
        return rows.assign(residual=found[0][calendar.weeks(rows)], neighbour_count=found[1])

    frames = []
    for signal, rows in own.assign(own_residual=own["residual"]).groupby("signal"):
        by_turbine = {str(name): each for name, each in rows.groupby("turbine_id")}
        values = {name: calendar.spread(each, "residual") for name, each in by_turbine.items()}
        for name, each in by_turbine.items():
            is_shared = signal not in _SET_BY_THE_CONTROLLER
            found = is_shared and neighbourhood.from_values(name, signal, values)
            frames.append(placed(each, found) if found else each.assign(neighbour_count=0))
    for name, rows in paired.groupby("turbine_id"):
        if found := neighbourhood.from_pairs(name, rows):
            weeks = rows.groupby("week_start", as_index=False)[["load", "hour_count"]].mean()
            weeks = weeks.assign(turbine_id=name, signal="neighbour_power")
            frames.append(placed(weeks, found).dropna())
    if not frames:
        return _SCHEMA.empty_table()
    table = pd.concat(frames).merge(soiling.df(), on="week_start")
    table = table.reindex(columns=_SCHEMA.names)
    table = table.assign(is_relative=table["neighbour_count"] > 0)
    return pa.Table.from_pandas(table, _SCHEMA, preserve_index=False)
