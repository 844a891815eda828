"""Rates of decline: each turbine's between its blade jobs, and the farm's as a whole."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.watched_farm import Watched, read_watched
from bladewatch._warehouse.weeks import Calendar
from bladewatch.methods import (
    Measurement,
    Shape,
    change_since,
    degradation_rate,
    fit_weekly_noise,
)
from bladewatch.methods._change_scan import POWER_VIEWS

_MEASUREMENT = pa.struct({"size": pa.float64(), "error": pa.float64()})
_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "measured_against", "began_with"), pa.string())
    | dict.fromkeys(("started_at", "ended_at"), pa.timestamp("us"))
    | {"is_current": pa.bool_(), "rate": _MEASUREMENT, "change": _MEASUREMENT}
)
# A farm's anemometers age together, and a reanalysis drifts, by amounts that no record shows.
_UNSEEN_PCT_PER_YEAR = 0.5

Change = tuple[Shape, list[str]]


def fit_degradation(
    residuals: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    changes: DuckDBPyRelation,
    signals: DuckDBPyRelation,
) -> pa.Table:
    """A row per turbine and span, and one per reference of the farm, with a null `turbine_id`."""
    calendar, turbines = read_watched(residuals, watches, lasting_work)
    found: dict[str, list[Change]] = defaultdict(list)
    columns = "turbine_id, started_at, ramp_weeks, ended_at, possible_causes"
    for name, start, weeks, end, causes in changes.select(columns).order("all").fetchall():
        found[name].append((Shape(calendar.week(start), weeks, end and calendar.week(end)), causes))
    rows = [row for each in turbines for row in _spans(each, found[each.turbine_id], calendar)]
    if turbines:
        rows += _farm_trends(signals, turbines, found, calendar)
    return pa.Table.from_pylist(rows, schema=_SCHEMA)


def _spans(
    turbine: Watched, changes: list[Change], calendar: Calendar
) -> Iterator[dict[str, object]]:
    names = POWER_VIEWS[: 1 if turbine.has_one_neighbour else 2]
    noises = {n: noise for n in names if n in turbine.series and (noise := turbine.noise_before(n))}
    if not (views := {name: turbine.series[name] for name in noises}):
        return
    weeks = np.concatenate([view.weeks for view in views.values()])
    first, last = int(weeks.min()), int(weeks.max())
    jobs = [
        w for w in turbine.work if w.is_blade_job and first <= w.last_week and w.first_week <= last
    ]
    firsts = [(first, None), *((job.last_week + 1, job.category) for job in jobs)]
    ends = [*(job.first_week for job in jobs), last + 1]
    not_wear = [shape for shape, causes in changes if "aerodynamic" not in causes]
    settled = [s.end or s.start + s.ramp_weeks for s, causes in changes if "aerodynamic" in causes]
    is_relative = any(view.is_relative for view in views.values())
    for (start, category), end in zip(firsts, ends, strict=True):
        if rate := degradation_rate(views, noises, (start, end), not_wear):
            change = change_since(views, noises, (start, end), not_wear, max(settled, default=0))
            yield {
                "turbine_id": turbine.turbine_id,
                "measured_against": "neighbours" if is_relative else "anemometer",
                "began_with": category,
                "started_at": calendar.start(start),
                "ended_at": calendar.start(end),
                "is_current": end > last,
                "rate": vars(rate),
                "change": vars(change) if change and end > last else None,
            }


def _farm_trends(
    signals: DuckDBPyRelation,
    turbines: list[Watched],
    changes: dict[str, list[Change]],
    calendar: Calendar,
) -> Iterator[dict[str, object]]:
    """The median turbine against its own curves. It drops out once its anemometer has changed."""
    trusted_until = {}
    for each in turbines:
        weeks = [work.first_week for work in each.work if work.recalibrates("power")]
        weeks += [s.start for s, causes in changes[each.turbine_id] if causes == ["anemometer"]]
        first = each.series["power"].weeks[0] if "power" in each.series else 0
        until = min((week for week in weeks if week > first), default=calendar.week_count)
        trusted_until[each.turbine_id] = calendar.start(until)
    for signal, reference in {"power": "anemometers", "era5_power": "era5"}.items():
        rows = signals.filter(f"signal = '{signal}'").df()
        rows = rows[rows["week_start"].isin(map(calendar.start, range(calendar.week_count)))]
        if signal == "power":
            rows = rows[rows["week_start"] < pd.to_datetime(rows["turbine_id"].map(trusted_until))]
        if rows.empty:
            continue
        farm = rows.groupby("week_start", as_index=False)[
            ["residual", "load", "hour_count"]
        ].median()
        series = calendar.series(farm.assign(signal=signal, is_relative=False))
        span = int(series.weeks[0]), int(series.weeks[-1]) + 1
        if (noise := fit_weekly_noise(series)) and (
            rate := degradation_rate({signal: series}, {signal: noise}, span)
        ):
            error = float(np.hypot(rate.error, _UNSEEN_PCT_PER_YEAR))
            yield {
                "measured_against": reference,
                "started_at": calendar.start(span[0]),
                "ended_at": calendar.start(span[1]),
                "rate": vars(Measurement(rate.size, error)),
            }
