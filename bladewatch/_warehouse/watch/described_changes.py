"""The changes behind the charts' alarms, each with its dates, evidence, cause and size."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_turbines, turbine_ids
from bladewatch._sql import among
from bladewatch._warehouse.watch.watched_farm import TURBINES_PER_FIT, Watched, read_watched
from bladewatch._warehouse.watch.witnesses import Jump, Witnesses, read_witnesses
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import (
    Alarm,
    DatedChange,
    Diagnosis,
    Measurement,
    Shape,
    WeeklyFits,
    date_changes,
    diagnose,
)
from bladewatch.methods._statistics.libraries import stats
from bladewatch.methods._studies.checks.turning import yaw_power_loss_pct
from bladewatch.methods._watch.change_chart import TEMPERATURES
from bladewatch.methods._watch.dated_turns import begun_in

_TIMES = ("started_at", "earliest_start_at", "latest_start_at", "detected_at", "ended_at")
_EVIDENCE = pa.struct({"signal": pa.string(), "size": pa.float64(), "error": pa.float64()})
_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "shape", "likely_cause"), pa.string())
    | dict.fromkeys(_TIMES, pa.timestamp("us"))
    | dict.fromkeys(("change_pct", "lower_pct", "upper_pct"), pa.float64())
    | dict.fromkeys(("turn_deg", "turn_loss_pct"), pa.float64())
    | {
        "turned_at": pa.timestamp("us"),
        "ramp_weeks": pa.int64(),
        "is_real": pa.bool_(),
        "possible_causes": pa.list_(pa.string()),
        "probabilities": pa.map_(pa.string(), pa.float64()),
        "evidence": pa.list_(_EVIDENCE),
    }
)
# A judgement: a neighbour's repair is given back over months, and can show for about this long.
_NEIGHBOURS_WORK_WEEKS = 39
# Judgements: how far a turbine's own signal must lie from the relative one to show that the fleet
# changed too. Power needs less, since it is asked only once its own signal has raised the alarm.
_FLEET_SPEED_SIGMAS, _FLEET_POWER_SIGMAS = 4, 2
# A judgement: within the customary two errors, the turbine's own signal did not move.
_UNMOVED_SIGMAS = 2
# Judgements: a slope needs this many weekly moves, and at 1 an anemometer's fault would look just
# like an electrical one in these two signals.
_MIN_COUPLING_WEEKS, _MAX_COUPLING = 10, 0.9
_OWN_SIGNALS = ("own_power_at_speed", "own_power")
_AGAINST_NEIGHBOURS = ("neighbour_power", "fleet_power", "rotor_speed", "pitch", *TEMPERATURES)


@dataclass(frozen=True)
class Described:
    """`turn` is the jump in direction on its date, if a yaw error may explain both."""

    change: DatedChange
    evidence: dict[str, Measurement]
    diagnosis: Diagnosis
    turn: Jump | None


def changes_of(turbine: Watched, alarms: Sequence[Alarm], witnesses: Witnesses) -> list[Described]:
    fits = WeeklyFits(turbine.series, turbine.noises())
    changes = date_changes(fits, alarms, [each.last_week for each in turbine.work if each.is_dated])
    described: list[Described] = []
    for change in changes:
        others = [each.shape for each in changes if each is not change]
        taken = {each.turn.week for each in described if each.turn}
        turned = [
            found
            for jump in witnesses.jumps
            if jump.week not in taken
            and (dated := begun_in(jump.week, change, fits, others))
            and (found := _describe(turbine, fits, dated, others, witnesses, jump))
            and "yaw" in found.diagnosis.possible_causes
        ]
        if turned:
            described.append(max(turned, key=lambda each: each.diagnosis.probabilities["yaw"]))
        elif found := _describe(turbine, fits, change, others, witnesses):
            described.append(found)
    return described


def _describe(
    turbine: Watched,
    fits: WeeklyFits,
    change: DatedChange,
    others: Sequence[Shape],
    witnesses: Witnesses,
    turn: Jump | None = None,
) -> Described | None:
    further = {"direction": turn.measurement} if turn else {}
    if full_load := witnesses.full_load(change.shape, change.likely_starts, others):
        further["full_load_power"] = full_load
    found = explain(turbine, fits, change.shape, others, change.signals, further)
    return found and Described(change, *found, turn)


def explain(
    turbine: Watched,
    fits: WeeklyFits,
    shape: Shape,
    others: Sequence[Shape],
    found_in: frozenset[str],
    further: Mapping[str, Measurement] | None = None,
) -> tuple[dict[str, Measurement], Diagnosis] | None:
    """The evidence and cause of a change that `found_in` showed, unless it was the fleet's.

    `further` is evidence from the records, which comes before that of the weeks.
    """
    evidence = {n: found for n in turbine.series if (found := fits.measure(n, shape, others))}
    evidence |= further or {}
    own_speed, own_power = (evidence.pop(name, None) for name in _OWN_SIGNALS)
    if own_speed and _differs(own_speed, evidence.get("power_at_speed"), _FLEET_SPEED_SIGMAS):
        # Most of the fleet changed at once: with this turbine, or else without it.
        evidence["power_at_speed"] = own_speed
        if (
            found_in == {"power_at_speed"}
            and abs(own_speed.size) < _UNMOVED_SIGMAS * own_speed.error
        ):
            return None
    if (
        own_power
        and "own_power" in found_in
        and _differs(own_power, evidence.get("power"), _FLEET_POWER_SIGMAS)
    ):
        # The neighbours changed too, or are gone, and so tell nothing about the anemometer.
        evidence = {n: each for n, each in evidence.items() if n not in _AGAINST_NEIGHBOURS}
        evidence["power"] = own_power
    logged = {
        each.cause
        for each in turbine.work
        if each.is_dated and not shape.is_ramp and each.is_near(shape.start)
    }
    first, last = shape.start - _NEIGHBOURS_WORK_WEEKS, shape.start + shape.ramp_weeks
    worked = [any(first <= w.last_week <= last for w in n.work) for n in turbine.neighbours]
    if worked and 2 * sum(worked) >= len(worked):
        logged.add("surroundings")
    return evidence, diagnose(evidence, logged, _coupling(turbine), turbine.neighbour_count)


def _differs(own: Measurement, relative: Measurement | None, errors: float) -> bool:
    return relative is None or abs(own.size - relative.size) > errors * own.error


def _coupling(turbine: Watched) -> float:
    """How far power at a given speed follows power at a given wind, from week to week."""
    if not {"power", "power_at_speed"} <= turbine.series.keys():
        return 0
    steps = np.diff([turbine.series[name].values for name in ("power_at_speed", "power")])
    steps = steps[:, np.isfinite(steps).all(axis=0)]
    is_enough = steps.shape[1] >= _MIN_COUPLING_WEEKS
    return float(np.clip(stats.theilslopes(*steps).slope, 0, _MAX_COUPLING)) if is_enough else 0


def describe_changes(
    residuals: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    charts: DuckDBPyRelation,
    jumps: DuckDBPyRelation,
    high_loads: DuckDBPyRelation,
) -> pa.Table:
    alarmed = among("turbine_id", turbine_ids(charts.filter("alarm is not null")))
    asked = watches.filter(alarmed).select("unnest(list_append(neighbour_ids, turbine_id)) as name")
    high_loads = high_loads.filter(among("turbine_id", (name for (name,) in asked.fetchall())))
    shared = residuals, lasting_work, charts, jumps, high_loads
    return fit_turbines(_changes, watches, *shared, together=TURBINES_PER_FIT)


def _changes(
    watches: DuckDBPyRelation,
    residuals: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    charts: DuckDBPyRelation,
    jumps: DuckDBPyRelation,
    high_loads: DuckDBPyRelation,
) -> pa.Table:
    calendar, turbines = read_watched(residuals, watches, lasting_work)
    alarms = defaultdict[str, dict[Alarm, int]](dict)
    raised = charts.filter("alarm is not null").select("turbine_id, week_start, alarm.*")
    for name, *moments, is_ramp, sign, signal in raised.order("shown_in, week_start").fetchall():
        told, start, week = map(calendar.week, moments)
        alarms[name][Alarm(week, start, is_ramp, sign, signal)] = told
    rows = [
        _row(calendar, described, alarms[name][described.change.alarm]) | {"turbine_id": name}
        for turbine in turbines
        if alarms[name := turbine.turbine_id]
        for described in changes_of(
            turbine, [*alarms[name]], read_witnesses(turbine, calendar, jumps, high_loads)
        )
    ]
    return pa.Table.from_pylist(rows, schema=_SCHEMA)


def _row(calendar: Calendar, described: Described, told_week: int) -> dict[str, object]:
    change, diagnosis, turn = described.change, described.diagnosis, described.turn
    shape, (earliest, latest) = change.shape, change.likely_starts
    weeks = (shape.start, earliest, latest + 1, told_week + 1, shape.end)
    lower, upper = diagnosis.interval_pct or (None, None)
    times = {n: calendar.start(w) for n, w in zip(_TIMES, weeks, strict=True) if w is not None}
    return {
        **times,
        **vars(diagnosis),
        "shape": "drift" if shape.is_ramp else "step" if shape.end is None else "excursion",
        "ramp_weeks": shape.ramp_weeks,
        "lower_pct": lower,
        "upper_pct": upper,
        "turned_at": turn and turn.jumped_at,
        "turn_deg": turn and turn.degrees,
        "turn_loss_pct": turn and yaw_power_loss_pct(turn.degrees),
        "evidence": [
            {"signal": name, "size": found.size, "error": found.error}
            for name, found in described.evidence.items()
        ],
    }
