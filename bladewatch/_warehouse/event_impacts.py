"""Each maintenance event's impact on each index, and the tests of each category."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from statsmodels.stats.multitest import multipletests

from bladewatch._warehouse.logged_work import Work, read_work
from bladewatch._warehouse.weeks import Calendar
from bladewatch.methods import (
    InsufficientDataError,
    against_random_dates,
    assess_impacts,
    level_steps,
    same_season_means,
    trend_gradients,
)

_Floats = NDArray[np.float64]

_EVENT = pa.struct(
    {"turbine_id": pa.string(), "first_day": pa.date32(), "is_tested": pa.bool_()}
    | dict.fromkeys(("impact", "season_impact"), pa.float64())
)
_FIGURES = ("normality_p_value", "p_value", "random_date_p_value", "adjusted_p_value", "cohens_d")
_SCHEMA = pa.schema(
    dict.fromkeys(("category", "performance_index", "measure", "test", "reason"), pa.string())
    | dict.fromkeys((*_FIGURES, "excess", "margin"), pa.float64())
    | {"required_sample_size": pa.int64(), "events": pa.list_(_EVENT)}
    | {"random_means": pa.list_(pa.float64())}
)
_KEPT_DRAWS = 200


@dataclass(frozen=True)
class _Measure:
    """A measure on one index, with a row per turbine and a column per week."""

    name: str
    turbine_ids: list[str]
    values: _Floats
    step_weeks: int

    def of(self, row: int, extra_weeks: int = 0) -> _Floats:
        if self.name == "gradient":
            return trend_gradients(self.values[row], extra_weeks)
        return level_steps(self.values[row], self.step_weeks, extra_weeks)

    def background(self, work: Mapping[str, list[Work]]) -> _Floats:
        found = np.array([self.of(row) for row in range(len(self.values))])
        for row, name in enumerate(self.turbine_ids):
            for job in work[name]:
                first, end = job.first_week - self.step_weeks, job.last_week + self.step_weeks + 1
                found[row, max(first, 0) : max(end, 0)] = np.nan
        return found


def measure_events(
    lifetimes: DuckDBPyRelation,
    visits: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    """One row per category, index and measure, with its events."""
    weeks, events = lifetimes.df(), visits.order("all").df()
    if weeks.empty:
        return _SCHEMA.empty_table()
    calendar = Calendar.of(weeks["week_start"])
    work = read_work(lasting_work, calendar)
    rows = [
        row | {"performance_index": index}
        for index, own in weeks.groupby("performance_index")
        for name in ("gradient", "step")
        for row in _categories(own, name, events, work, calendar, settings)
    ]
    # One family, so that a farm in which nothing works is wrongly told otherwise 5 % of the time.
    if tested := [row for row in rows if "p_value" in row]:
        larger = [max(row["p_value"], row["random_date_p_value"]) for row in tested]
        for row, adjusted in zip(tested, multipletests(larger, method="holm")[1], strict=True):
            row["adjusted_p_value"] = adjusted
    return pa.Table.from_pylist(rows, schema=_SCHEMA)


def _categories(
    weeks: pd.DataFrame,
    name: str,
    events: pd.DataFrame,
    work: Mapping[str, list[Work]],
    calendar: Calendar,
    settings: Mapping[str, float],
) -> Iterator[dict[str, Any]]:
    column = "trend_pct" if name == "gradient" else "level_pct"
    series = {turbine: calendar.spread(own, column) for turbine, own in weeks.groupby("turbine_id")}
    step_weeks, fewest = round(settings["event_step_weeks"]), settings["min_category_events"]
    measure = _Measure(name, list(series), np.array([*series.values()]), step_weeks)
    # The trend is smoothed over more than a year, and turbines share it unless it is relative.
    memory = 52 if name == "gradient" else 2 * step_weeks
    background = measure.background(work)
    seasons = same_season_means(background, memory // 2)
    is_relative = weeks["is_relative"].all() and (
        name == "step" or weeks["performance_index"].iloc[0] == "neighbour_energy"
    )
    known = np.isfinite(background).sum(axis=0)
    independent = (known.sum() / 2 if is_relative else np.count_nonzero(known)) / memory

    for category, own in events.groupby("category"):
        found, places = [], []
        for event in own.itertuples():
            row = {"turbine_id": event.turbine_id, "first_day": event.first_day.date()}
            first, last = calendar.week(event.first_day), calendar.week(event.last_day)
            found.append(row := row | {"is_tested": False})
            if event.turbine_id not in series or not 0 <= first < calendar.week_count:
                continue
            place = measure.turbine_ids.index(event.turbine_id), first
            if np.isfinite(impact := measure.of(place[0], last - first)[first]):
                row |= {"impact": impact, "season_impact": seasons[place]}
                if pd.isna(event.confounded_by):
                    row["is_tested"] = True
                    places.append((*place, impact))
        result = {"category": category, "measure": name, "events": found}
        result["reason"] = (
            f"Only {len(places)} of its events can be measured; a test needs {fewest:g}."
        )
        if len(places) >= fewest:
            result = result | _tests(np.array(places).T, background, seasons, independent)
        yield result


def _tests(
    events: _Floats, background: _Floats, seasons: _Floats, independent: float
) -> dict[str, object]:
    """`events` has their rows, their weeks and their impacts."""
    rows, weeks = events[:2].astype(np.int64)
    try:
        test = assess_impacts(events[2])
        excesses = events[2] - seasons[rows, weeks]
        random = against_random_dates(excesses, (rows, weeks), background - seasons, independent)
    except InsufficientDataError as error:
        return {"reason": str(error)}
    return vars(test) | {
        "reason": None,
        "excess": random.excess,
        "margin": random.margin,
        "random_date_p_value": random.p_value,
        "random_means": random.means[:_KEPT_DRAWS] + seasons[rows, weeks].mean(),
    }
