"""The farm's weeks, log and rain, as evidence on its blades."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._sql import literal
from bladewatch._warehouse.watch.watched_farm import Watched, read_watched
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import Shape
from bladewatch.methods._blades.evidence import Blades, Series
from bladewatch.methods._blades.farm_level import farm_level
from bladewatch.methods._blades.forecast import Forecast
from bladewatch.methods._blades.grades import Scale
from bladewatch.methods._blades.rain import rain_ages, relative_exposures
from bladewatch.methods._blades.sampler import Draws, draw_wear
from bladewatch.methods._watch.change_scan import POWER_VIEWS
from bladewatch.methods._weekly.turbine_model import OWN_CURVE, POWER

_Floats = NDArray[np.float64]

# Judgements: with fewer inspections, or with all of one grade, no table of the grades is learnt.
MIN_INSPECTIONS = 8
# Judgements: the standard deviation of what other work does to both views, and to the anemometer
# alone. A repair may leave a little, or overshoot.
_WORK_PCT, _REPAIR_PCT = (3.0, 2.0), (0.4, 0.8)
# A judgement: an inspection so many weeks after the records end shows the blades as they were.
_LATE_WEEKS = 13
# The views that each cause moves, if not both.
_MOVED = {"anemometer": (1, 0), "surroundings": (0, 1)}
# A judgement: a change that is no wear may be this many times its measured size.
_MOST_SIZES = 3
# The signals that give the farm's level, and the view that is moved by the same things.
_LEVELS = {"power": OWN_CURVE, "era5_power": POWER}


class Inputs(NamedTuple):
    """The tables, in the order of a fit's first arguments."""

    residuals: DuckDBPyRelation
    watches: DuckDBPyRelation
    lasting_work: DuckDBPyRelation
    changes: DuckDBPyRelation
    signals: DuckDBPyRelation
    inspections: DuckDBPyRelation
    scale: DuckDBPyRelation
    rain: DuckDBPyRelation

    def before(self, moment: datetime) -> "Inputs":
        day = f"{literal(moment)}::timestamp"
        return Inputs(
            self.residuals.filter(f"week_start + interval 7 days <= {day}"),
            self.watches.select("turbine_id, neighbour_ids, watched_from"),
            self.lasting_work.filter(f"last_day < {day}"),
            self.changes.filter(f"detected_at < {day}").select(
                f"* replace (if(ended_at < {day}, ended_at, null) as ended_at)"
            ),
            self.signals.filter(f"week_start + interval 7 days <= {day}"),
            self.inspections.filter(f"inspected_at < {day}"),
            self.scale,
            self.rain.filter(f"month_start + interval 1 month <= {day}"),
        )


@dataclass(frozen=True)
class WornFarm:
    calendar: Calendar
    turbines: dict[str, Blades]
    scale: Scale
    levels: dict[str, Series]

    @property
    def grades(self) -> list[float]:
        return [grade for each in self.turbines.values() for _, grade in each.grades]

    @property
    def has_learnt_table(self) -> bool:
        return len(self.grades) >= MIN_INSPECTIONS and len(set(self.grades)) > 1

    @cached_property
    def draws(self) -> Draws:
        return draw_wear([*self.turbines.values()], self.scale, [*self.levels.values()])

    @cached_property
    def without_anemometers(self) -> "WornFarm":
        turbines = {
            name: replace(each, views={v: s for v, s in each.views.items() if v == POWER})
            for name, each in self.turbines.items()
        }
        levels = {signal: each for signal, each in self.levels.items() if _LEVELS[signal] == POWER}
        return replace(self, turbines=turbines, levels=levels)

    def forecast(self, name: str) -> Forecast:
        present = self.draws.present[[*self.turbines].index(name)]
        has_table = self.has_learnt_table or bool(self.scale.stated)
        is_graded = has_table and bool(self.turbines[name].grades)
        return Forecast(self.turbines[name], present, self.draws.fresh, is_graded)


def read_farm(inputs: Inputs) -> WornFarm:
    calendar, watched = read_watched(inputs.residuals, inputs.watches, inputs.lasting_work)
    grades, changes = defaultdict(list), defaultdict(list)
    inspections = inputs.inspections.select("turbine_id, inspected_at, grade").order("all")
    for name, moment, grade in inspections.fetchall():
        if (week := calendar.week(moment)) <= calendar.week_count + _LATE_WEEKS:
            grades[name].append((min(week, calendar.week_count), grade))
    for change in inputs.changes.order("turbine_id, detected_at").to_arrow_table().to_pylist():
        changes[change["turbine_id"]].append(change)
    rain, turbines = _weekly_rain(inputs.rain.df(), calendar), {}
    exposures = relative_exposures(rain)
    for turbine in watched:
        name, dry = turbine.turbine_id, np.full(calendar.week_count, np.nan)
        if views := dict(_views(turbine)):
            first = min(int(view.weeks[0]) for view in views.values())
            repairs = _repairs(turbine, first)
            turbines[name] = Blades(
                views,
                rain_ages(rain.get(name, dry)),
                first,
                [(begun, min(ended, calendar.week_count - 1)) for begun, ended in repairs],
                [(week, grade) for week, grade in grades[name] if week >= first],
                [*_others(turbine, changes[name], calendar)],
                exposures.get(name, 1),
            )
    farm = WornFarm(calendar, turbines, Scale(), dict(_levels(inputs.signals, turbines, calendar)))
    return replace(farm, scale=_scale(inputs.scale, farm.grades))


def _views(turbine: Watched) -> Iterator[tuple[int, Series]]:
    for name in turbine.power_views:
        view = turbine.series[name]
        if len(view.weeks) and (noise := turbine.noise_before(name)):
            root = view.whitener(noise)
            series = Series(view.weeks, view.values[view.weeks], root @ root.T, view.is_relative)
            yield POWER_VIEWS.index(name), series


def _levels(
    signals: DuckDBPyRelation, turbines: Mapping[str, Blades], calendar: Calendar
) -> Iterator[tuple[str, Series]]:
    rows = signals.filter(f"signal in {tuple(_LEVELS)}").order("turbine_id, week_start").df()
    rows = rows[rows["turbine_id"].isin([*turbines])]
    rows = rows[rows["week_start"].isin(calendar.week_starts)]
    for signal, own in rows.groupby("signal"):
        weeks = {str(n): calendar.spread(each, "residual") for n, each in own.groupby("turbine_id")}
        others = [each[_LEVELS[str(signal)]] for name in weeks for each in turbines[name].others]
        if level := farm_level(np.array([*weeks.values()]), others):
            yield str(signal), level


def _repairs(turbine: Watched, first: int) -> list[tuple[int, int]]:
    """Those that overlap or touch, as for one blade after another, are one."""
    spans: list[tuple[int, int]] = []
    for work in (each for each in turbine.work if each.restores_blades and each.last_week >= first):
        if spans and work.first_week <= spans[-1][1] + 1:
            spans[-1] = spans[-1][0], max(spans[-1][1], work.last_week)
        else:
            spans.append((work.first_week, work.last_week))
    return spans


def _others(
    turbine: Watched, changes: list[Mapping[str, Any]], calendar: Calendar
) -> Iterator[_Floats]:
    """What may have moved the views without being wear."""
    weeks = np.arange(calendar.week_count)
    for work in turbine.work:
        if work.category != "lep_defective":
            both, own = _REPAIR_PCT if work.restores_blades else _WORK_PCT
            done = Shape(work.first_week, work.last_week - work.first_week + 2).strength(weeks)
            yield np.outer([both * (work.cause != "anemometer")] * 2, done)
            yield np.outer([own, 0], done)
    repairs = [work for work in turbine.work if work.restores_blades]
    for change in changes:
        start, end = (change[n] and calendar.week(change[n]) for n in ("started_at", "ended_at"))
        shape = Shape(start, change["ramp_weeks"], end)
        sizes = [each["size"] for each in change["evidence"] if each["signal"] in POWER_VIEWS]
        size, chances = max(sizes, key=abs, default=0), dict(change["probabilities"])
        is_mended = any(work.is_near(start if size > 0 else end or -1) for work in repairs)
        # Wear does not go by itself, and makes no sudden gain.
        is_unlike_wear = not is_mended and bool(end or (size > 0 and not shape.is_ramp))
        if "aerodynamic" not in change["possible_causes"] or is_unlike_wear:
            for cause, chance in chances.items():
                moved = _MOST_SIZES * size * np.sqrt(chance) * shape.strength(weeks)
                yield np.outer(_MOVED.get(cause, (1, 1)), moved)


def _weekly_rain(months: pd.DataFrame, calendar: Calendar) -> dict[str, _Floats]:
    """Each week has the damage a day of its month."""
    of_weeks = pd.DatetimeIndex(calendar.week_starts).to_period("M").to_timestamp()
    return {
        str(name): own.set_index("month_start")["daily_damage"].reindex(of_weeks).to_numpy(float)
        for name, own in months.groupby("turbine_id")
    }


def _scale(rows: DuckDBPyRelation, seen: list[float]) -> Scale:
    """Many scales begin at 1, for a blade with no damage."""
    listed = rows.select("grade::integer, stated_part_load_pct").order("all").fetchall()
    stated = {grade: loss for grade, loss in listed if loss is not None}
    begins_at_one = len(listed) > 2 and min(seen, default=0) >= 1 and not stated.get(1)
    return Scale(int(begins_at_one), listed[-1][0], stated)
