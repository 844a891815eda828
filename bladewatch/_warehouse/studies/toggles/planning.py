"""How sharp a toggle would be on a farm, from placebos in its published records."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np
from duckdb import DuckDBPyConnection

from bladewatch._farm.studies import SETTLING_MINUTES
from bladewatch._sql import among, literal
from bladewatch._warehouse.context import read_settings
from bladewatch._warehouse.studies.toggles.controls import MOST_CONTROLS, choose_controls
from bladewatch._warehouse.studies.toggles.farm_records import FarmRecords, narrowed
from bladewatch._warehouse.studies.toggles.placebos import (
    EARLIER_SPANS,
    Placebo,
    error_factor,
    placebos_of,
)
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._studies.toggles.switches import States

# A judgement: a season, so that the latest spans show a windy and a calm one.
_SPAN_DAYS = 90


@dataclass(frozen=True)
class Sharpness:
    """The standard error of one day's campaign, of which a longer one has less by the root."""

    usual_pct: float
    least_pct: float
    most_pct: float
    placebo_count: int
    control_count: int


def toggle_sharpness(results: DuckDBPyConnection, name: str, minutes: int) -> Sharpness | None:
    """None if the turbine's records have no room for a placebo."""
    turbines, settings = results.table("turbines"), read_settings(results.table("settings"))
    [(first, last, east, north)] = (
        turbines.filter(f"turbine_id = {literal(name)}")
        .select("first_record_at, last_record_at, east_m, north_m")
        .fetchall()
    )
    end = datetime.combine(last.date(), time()) + timedelta(1)
    days = min(_SPAN_DAYS, (end - first).days)
    # Twice as many as serve, since some will not.
    near = results.execute(
        "select turbine_id as control_id, false as is_named, null as objection,"
        " sqrt((east_m - ?) ** 2 + (north_m - ?) ** 2) as distance_m, null as switched_too"
        " from turbines"
        " where turbine_id <> ? and record_count > 0 and coalesce(distance_m <= 1000 * ?, true)"
        " order by distance_m, turbine_id limit ?",
        [east, north, name, settings["max_control_distance_km"], 2 * MOST_CONTROLS],
    )
    candidates = near.df().astype(object).replace({np.nan: None}).to_dict("records")
    wakes = (
        results.table("wake_sectors")
        .filter(f"neighbour_id = {literal(name)}")
        .select("turbine_id, neighbour_id, bearing_deg, width_deg")
        .fetchall()
    )
    rows = (
        narrowed(results.table("turbine_records"), turbines, settings)
        .filter(among("turbine_id", [name, *(each["control_id"] for each in candidates)]))
        .filter(f"interval_start >= {literal(end - timedelta(EARLIER_SPANS * days))}")
        .df()
    )
    # A toggle that really ran is no placebo.
    rows.loc[rows["is_toggled"] & (rows["turbine_id"] == name), "load"] = np.nan
    states, counts = States.scheduled(days * RECORDS_PER_DAY, minutes, SETTLING_MINUTES), [0]

    def placebos() -> Iterator[Placebo]:
        for span in range(1, min(EARLIER_SPANS, (end - first).days // max(days, 1)) + 1):
            farm = FarmRecords(rows, end - timedelta(span * days), len(states.is_on))
            chosen = choose_controls(farm, name, candidates, settings)
            controls = [each["control_id"] for each in chosen if each["is_control"]]
            counts.append(len(controls))
            yield from placebos_of(farm, name, controls, wakes, states)

    if not (found := [*placebos()]):
        return None
    errors = np.array([each.found.error_pct for each in found]) * error_factor(found) * days**0.5
    usual = float(np.sqrt(np.mean(errors**2)))
    return Sharpness(usual, errors.min(), errors.max(), len(found), max(counts))
