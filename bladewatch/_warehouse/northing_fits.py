"""Direction offsets, month by month, as spans of time with one offset each."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch._warehouse.per_turbine import turbine_ids
from bladewatch.methods import Northing

_SCHEMA = pa.schema(
    {
        "turbine_id": pa.string(),
        "signal": pa.string(),
        "started_at": pa.timestamp("us"),
        "offset_deg": pa.float64(),
        "step_deg": pa.float64(),
    }
)


def fit_direction_offsets(hours: DuckDBPyRelation) -> pa.Table:
    """One row for each turbine, signal and month, and one more at each step."""
    names = turbine_ids(hours)
    signals = ("wind_direction_deg", "nacelle_direction_deg")
    northings = {signal: Northing(len(names)) for signal in signals}
    rows = []
    for (month,) in hours.select("month_start").distinct().order("all").fetchall():
        frame = hours.filter(f"month_start = {literal(month)}").df()
        grid = pd.date_range(month, month + pd.DateOffset(months=1), freq="h", inclusive="left")
        era5 = frame.groupby("hour_start")["era5_direction_deg"].min().reindex(grid)
        for signal, northing in northings.items():
            wide = frame.pivot(index="hour_start", columns="turbine_id", values=signal)
            wide = wide.reindex(index=grid, columns=names).astype(float)
            found = northing.next_block(wide, era5)
            is_start = np.abs(found.step_deg) > 1e-6
            is_start[0] = True
            for hour, turbine in np.argwhere(is_start & wide.notna().any().to_numpy()):
                fitted = found.offset_deg[hour, turbine], found.step_deg[hour, turbine]
                values = names[turbine], signal, grid[hour], *np.round(fitted, 2)
                rows.append(dict(zip(_SCHEMA.names, values, strict=True)))
    return pa.Table.from_pylist(rows, schema=_SCHEMA)
