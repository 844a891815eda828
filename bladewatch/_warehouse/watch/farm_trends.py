"""The trend that neighbours hide: the median turbine against its anemometer, and against ERA5."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.watch.wear import read_changes
from bladewatch._warehouse.weekly.logged_work import read_work
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import degradation_rate, fit_weekly_noise
from bladewatch.methods._watch.degradation import UNSEEN_PCT_PER_YEAR

_SCHEMA = pa.schema(
    {"measured_against": pa.string()}
    | dict.fromkeys(("started_at", "ended_at"), pa.timestamp("us"))
    | dict.fromkeys(("size", "error"), pa.float64())
)
_REFERENCES = {"power": "anemometers", "era5_power": "era5"}


def fit_farm_trends(
    signals: DuckDBPyRelation, lasting_work: DuckDBPyRelation, changes: DuckDBPyRelation
) -> pa.Table:
    weeks = signals.filter(f"signal in {tuple(_REFERENCES)}").df()
    if weeks.empty:
        return _SCHEMA.empty_table()
    calendar = Calendar.of(weeks["week_start"])
    work, found = read_work(lasting_work, calendar), read_changes(changes, calendar)

    def trusted_until(name: str, first: pd.Timestamp) -> object:
        """A turbine drops out once its anemometer has changed."""
        ends = [each.first_week for each in work[name] if each.recalibrates("power")]
        ends += [shape.start for shape, causes in found[name] if causes == ["anemometer"]]
        later = (week for week in ends if week > calendar.week(first))
        return calendar.start(min(later, default=calendar.week_count))

    firsts = weeks.groupby("turbine_id")["week_start"].min()
    ends = weeks["turbine_id"].map({n: trusted_until(n, first) for n, first in firsts.items()})
    weeks = weeks[(weeks["signal"] != "power") | (weeks["week_start"] < ends)]
    rows = []
    for signal, own in weeks.groupby("signal"):
        farm = own.groupby("week_start")[["residual", "load", "hour_count"]].median().reset_index()
        series = calendar.series(farm.assign(signal=signal, is_relative=False))
        span = int(series.weeks[0]), int(series.weeks[-1]) + 1
        noise = fit_weekly_noise(series)
        if noise and (rate := degradation_rate({"power": series}, {"power": noise}, span)):
            error = np.hypot(rate.error, UNSEEN_PCT_PER_YEAR)
            rows.append((_REFERENCES[signal], *map(calendar.start, span), rate.size, error))
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, r, strict=True)) for r in rows], _SCHEMA)
