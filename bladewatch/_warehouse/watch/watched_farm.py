"""The farm's weekly series, with each turbine's neighbours and logged work."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.weekly.logged_work import Work, read_work
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import WeeklyNoise, WeeklySeries, fit_weekly_noise
from bladewatch.methods._watch.change_scan import POWER_VIEWS
from bladewatch.methods._weekly.drift import Drift
from bladewatch.methods._weekly.modelled_series import ModelledSeries

# A judgement, which changes only the time: turbines share their neighbours' noise, so a fit takes
# many of them, but a large farm should still keep several cores busy.
TURBINES_PER_FIT = 25
# As in int_watch_residuals.
_MODELLED = "modelled_"


@dataclass(frozen=True)
class Neighbour:
    turbine_id: str
    series: dict[str, WeeklySeries]
    work: list[Work]


@dataclass(frozen=True)
class Watched:
    turbine_id: str
    first_week: int
    series: dict[str, WeeklySeries]
    work: list[Work]
    neighbours: list[Neighbour]
    neighbour_count: int

    @property
    def power_views(self) -> list[str]:
        """Of two turbines, either could have changed, so a single neighbour is no view."""
        names = POWER_VIEWS[: 1 if self.neighbour_count == 1 else 2]
        return [name for name in names if name in self.series]

    def noise_before(self, signal: str, week: int | None = None) -> WeeklyNoise | None:
        if isinstance(own := self.series[signal], ModelledSeries):
            return own.noise
        alike = [each.series[signal] for each in self.neighbours if signal in each.series]
        alike = [each for each in alike if not isinstance(each, ModelledSeries)]
        return fit_weekly_noise(own, [s for s in alike if s.is_relative == own.is_relative], week)

    def noises(self) -> dict[str, WeeklyNoise]:
        return {name: noise for name in self.series if (noise := self.noise_before(name))}


def read_watched(
    residuals: DuckDBPyRelation, watches: DuckDBPyRelation, lasting_work: DuckDBPyRelation
) -> tuple[Calendar, list[Watched]]:
    """Weeks are few, so the whole farm's are held at once. Where `residuals` has the weekly model's
    views, they take the place of the two signals of power."""
    rows = residuals.order("turbine_id, signal, week_start").df()
    if rows.empty:
        return Calendar(datetime.min, 0), []
    calendar = Calendar.of(rows["week_start"])
    work = read_work(lasting_work, calendar)
    series: dict[str, dict[str, WeeklySeries]] = defaultdict(dict)
    modelled: dict[str, dict[str, WeeklySeries]] = defaultdict(dict)
    counts: dict[str, int] = defaultdict(int)
    for _, own in rows.groupby(["turbine_id", "signal"]):
        name, signal, count = own[["turbine_id", "signal", "neighbour_count"]].iloc[0]
        is_modelled, signal = signal.startswith(_MODELLED), signal.removeprefix(_MODELLED)
        # The week of the work has some of either sensor, and so a level of its own.
        restarts = tuple(
            week
            for each in work[name]
            for week in (each.first_week, each.last_week + 1)
            if each.is_dated and each.recalibrates(signal)
        )
        if is_modelled:
            modelled[name][signal] = _modelled(calendar, own, restarts)
            counts[name] = max(counts[name], int(count))
            continue
        series[name][signal] = calendar.series(own, restarts, soils=signal in POWER_VIEWS)
        if signal in ("power", "power_at_speed") and count:
            alone = own.assign(residual=own["own_residual"], is_relative=False)
            series[name][f"own_{signal}"] = calendar.series(alone, restarts)
        if signal == "power" and count:
            fleet = alone.assign(residual=own["own_residual"] - own["residual"])
            series[name]["fleet_power"] = calendar.series(fleet)
        if signal in POWER_VIEWS:
            counts[name] = max(counts[name], int(count))
    for name, views in modelled.items():
        series[name] |= views
    listed = watches.select("turbine_id, neighbour_ids, watched_from").order("turbine_id")
    return calendar, [
        Watched(
            turbine_id=name,
            first_week=calendar.week(watched_from),
            series=series[name],
            work=work[name],
            neighbours=[Neighbour(other, series[other], work[other]) for other in others],
            neighbour_count=counts[name],
        )
        for name, others, watched_from in listed.fetchall()
        if series[name]
    ]


def _modelled(calendar: Calendar, rows: pd.DataFrame, restarts: tuple[int, ...]) -> ModelledSeries:
    values = calendar.spread(rows, "residual")
    return ModelledSeries(
        values,
        coverage=np.ones_like(values),
        load=np.zeros_like(values),
        is_relative=True,
        restarts=restarts,
        scatter=calendar.spread(rows, "scatter_pct"),
        drift=Drift(*rows[["drift_pct", "drift_weeks", "season_pct"]].iloc[0]),
    )
