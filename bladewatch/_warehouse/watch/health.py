"""Each turbine's level and alarms, week by week."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_whole
from bladewatch._warehouse.watch.change_charts import ALARM, CHART_FIGURES, alarm_row
from bladewatch._warehouse.weekly.logged_work import Work, read_work
from bladewatch._warehouse.weekly.pair_vintages import farm_calendar, read_pairs
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._watch.health.farm import Health, Turbine, watch_farm
from bladewatch.methods._watch.health.history import Log
from bladewatch.methods._watch.health.looks import worth_a_look
from bladewatch.methods._weekly.vintages import PairSeries

Grades = Mapping[str, list[tuple[int, float]]]

VIEWS = ("own_curve", "neighbours")
_LEVEL = ("level_pct", "lower_pct", "upper_pct", "loss_probability")
_NOISE = ("scatter_pct", "drift_pct", "drift_weeks", "season_pct")
_SCHEMA = pa.schema(
    {"turbine_id": pa.string(), "neighbour_count": pa.int64()}
    | dict.fromkeys(("week_start", "reference_started_at"), pa.timestamp("us"))
    | dict.fromkeys((*_LEVEL, *(f"known_{name}" for name in _LEVEL), *CHART_FIGURES), pa.float64())
    | {f"{view}_{name}": pa.float64() for view in VIEWS for name in ("pct", *_NOISE)}
    | {"is_worth_a_look": pa.bool_(), "alarm": ALARM}
)
# A judgement: where no neighbour was graded, this grade is no sign either way.
_USUAL_GRADE = 1.5


def fit_health(
    vintages: DuckDBPyRelation,
    residuals: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    grades: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    own = residuals.filter("signal = 'power'").select(
        "turbine_id, week_start, own_residual, hour_count"
    )
    rates = settings["false_alarms_per_year"], settings["worth_a_look_odds"]
    return fit_whole(_health, vintages, own, watches, lasting_work, grades, *rates)


def read_turbines(
    vintages: DuckDBPyRelation,
    own_curves: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    inspections: DuckDBPyRelation,
) -> dict[str, Turbine]:
    """With under two neighbours, a turbine has only its own curve, from its reference year."""
    calendar, pairs, turbines = farm_calendar(watches), read_pairs(vintages), {}
    work, grades, alone = read_work(lasting_work, calendar), defaultdict(list), own_curves.df()
    for name, moment, grade in inspections.select("turbine_id, inspected_at, grade").fetchall():
        grades[name].append((calendar.week(moment), grade))
    listed = watches.select("turbine_id, nearest_ids, modelled_from, watched_from")
    for name, others, modelled_from, watched_from in listed.order("turbine_id").fetchall():
        log = _log(work[name], _above_neighbours(grades, name, others))
        own: dict[str | None, PairSeries] = {
            n: pairs[name, n] for n in others if (name, n) in pairs
        }
        if len(own) < 2:
            rows = alone[alone["turbine_id"] == name]
            views = np.full((2, 2, calendar.week_count), np.nan)
            views[0] = calendar.spread(rows, "own_residual"), calendar.spread(rows, "hour_count")
            own, modelled_from = {None: PairSeries({0: (0, views)})}, watched_from
        turbines[name] = Turbine(own, log, calendar.week(modelled_from))
    return turbines


def _log(work: list[Work], grades: list[tuple[int, float]]) -> Log:
    """The week of a job has some of either state."""
    dated = [each for each in work if each.is_dated]
    sensors = [each for each in dated if each.cause == "anemometer"]
    return Log(
        repairs=[each.last_week + 1 for each in dated if each.restores_blades],
        work=[each.last_week + 1 for each in dated if each not in sensors],
        new_sensors=[week for each in sensors for week in (each.first_week, each.last_week + 1)],
        grades=grades,
    )


def _above_neighbours(grades: Grades, name: str, others: list[str]) -> list[tuple[int, float]]:
    """Levels are relative, so wear that all have is no evidence. Theirs are of the year before."""

    def usual(week: int) -> float:
        year = range(week - WHOLE_WEEKS_PER_YEAR, week + 1)
        theirs = [max(own)[1] for n in others if (own := [g for g in grades[n] if g[0] in year])]
        return float(np.median(theirs)) if theirs else _USUAL_GRADE

    return [(week, grade - usual(week)) for week, grade in sorted(grades[name])]


def _health(
    vintages: DuckDBPyRelation,
    own_curves: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    grades: DuckDBPyRelation,
    false_alarms_per_year: float,
    least_odds: float,
) -> pa.Table:
    calendar = farm_calendar(watches)
    turbines = read_turbines(vintages, own_curves, watches, lasting_work, grades)
    rows = [
        row | {"turbine_id": name, "neighbour_count": len(turbines[name].pairs.keys() - {None})}
        for name, health in watch_farm(turbines, calendar.week_count, false_alarms_per_year).items()
        if health.chart
        for row in _rows(calendar, health, least_odds)
    ]
    return pa.Table.from_pylist(rows, _SCHEMA)


def _rows(calendar: Calendar, health: Health, least_odds: float) -> Iterator[dict[str, object]]:
    alarms, looks = health.raised, worth_a_look(health, least_odds).tolist()
    for week in np.flatnonzero(np.isfinite(health.series).any(axis=0)).tolist():
        figures = dict(zip(_LEVEL, health.hindsight[:, week], strict=True))
        figures |= {f"known_{n}": v for n, v in zip(_LEVEL, health.known[:, week], strict=True)}
        for view, drift in health.drifts.items():
            noise = health.scatter[view, week], drift.size_pct, drift.weeks, drift.season_pct
            figures |= {f"{VIEWS[view]}_{n}": v for n, v in zip(_NOISE, noise, strict=True)}
            figures[f"{VIEWS[view]}_pct"] = health.series[view, week]
        row: dict[str, object] = {"week_start": calendar.start(week)}
        if week in health.chart:
            point, first = health.chart[week]
            figures |= asdict(point)
            row |= {"reference_started_at": calendar.start(first), "is_worth_a_look": looks[week]}
        if alarm := alarms.get(week):
            row["alarm"] = alarm_row(calendar, alarm)
        yield row | {name: float(value) for name, value in figures.items() if np.isfinite(value)}
