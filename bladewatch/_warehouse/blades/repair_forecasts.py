"""What each logged repair was expected to gain, by the weeks before it."""

from collections import defaultdict
from datetime import date, datetime, time
from functools import partial

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.fits import run_fits
from bladewatch._warehouse.blades.worn_farm import Inputs, read_farm
from bladewatch.methods._blades.forecast import summarise
from bladewatch.methods._statistics.durations import WHOLE_DAYS_PER_YEAR

_SCHEMA = pa.schema(
    dict.fromkeys(("study_id", "turbine_id"), pa.string())
    | {"forecast_at": pa.timestamp("us")}
    | dict.fromkeys(("gain_pct", "lower_pct", "upper_pct"), pa.float64())
)
_DAYS = "repaired_on, before_first_day, before_last_day, after_first_day, after_last_day"
# Enough points for a period's mean.
_POINTS = 9

_Repair = tuple[str, str, date, date, date, date, date]


def fit_repair_forecasts(inputs: Inputs, repairs: DuckDBPyRelation) -> pa.Table:
    """A year's repairs are forecast together, from before the first of them."""
    years: dict[int, list[_Repair]] = defaultdict(list)
    for repair in repairs.select(f"study_id, turbine_id, {_DAYS}").order("all").fetchall():
        years[repair[2].year].append(repair)
    fits = [
        partial(_gains, own, *inputs.before(datetime.combine(min(r[2] for r in own), time())))
        for _, own in sorted(years.items())
    ]
    return pa.concat_tables([_SCHEMA.empty_table(), *run_fits("repair_forecasts", fits)])


def _gains(repairs: list[_Repair], *tables: DuckDBPyRelation) -> pa.Table:
    """As the verdict measures it: the mean of the period after, less that of the one before."""
    farm, rows = read_farm(Inputs(*tables)), []
    now = farm.calendar.start(farm.calendar.week_count)
    for study_id, name, *days in repairs:
        if name in farm.turbines:
            repaired, *years = ((day - now.date()).days / WHOLE_DAYS_PER_YEAR for day in days)
            before, after = np.linspace(years[::2], years[1::2], _POINTS).T
            forecast = farm.forecast(name)
            gains = forecast.unrepaired(before) - forecast.repaired(after - repaired)
            rows.append((study_id, name, now, *summarise(gains.mean(axis=1))))
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, r, strict=True)) for r in rows], _SCHEMA)
