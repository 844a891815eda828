"""Visits by technicians: the stops they cause and the log they leave."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from bladewatch.simulation._changes import INSPECTION_HOURS, Change
from bladewatch.simulation._timeline import DAY_S, INTERVAL_S, Floats, Streams, Timeline
from bladewatch.simulation._turbines.stops import Stop
from bladewatch.simulation._work_descriptions import DESCRIPTIONS

# Work that leaves performance as it was, in visits per turbine and year.
_ROUTINE_PER_YEAR = {
    "other": 2.0,
    "gearbox_oil_change": 0.4,
    "hydraulic_oil_change": 0.4,
    "pitch_system_issue": 0.5,
    "pitch_pump_replacement": 0.2,
    "generator_bearing_replacement": 0.15,
}
_BILLED_SHARE = 0.25
_HOUR_S = 3600
_LOSS_PER_GRADE = 0.015
_WORST_GRADE = 4


@dataclass(frozen=True)
class Visit:
    """Work on one turbine. Times are seconds from the start of the simulation."""

    start_s: int
    end_s: int
    stops: list[Stop]
    category: str | None
    """None when the visit is missing from the log."""
    description: str
    invoice_s: int | None
    grading_error: float


def simulate_visits(changes: Iterable[Change], streams: Streams) -> list[Visit]:
    """One turbine's routine work, its yearly blade inspections and the work of its changes."""
    timeline = streams.timeline
    visits = []
    for category, per_year in _ROUTINE_PER_YEAR.items():
        for second, random in streams.arrivals(category, per_year):
            billed = random.random() < _BILLED_SHARE
            visits.append(_visit(category, second // DAY_S, 1, random, billed=billed, hours=5))
    for year in range(timeline.start.year, timeline.start.year + timeline.days // 365 + 2):
        random = streams.generator(f"inspection {year}")
        day = timeline.day_number(date(year, 5, 1)) + int(random.integers(120))
        visits.append(
            _visit("blade_inspection", day, 1, random, billed=False, hours=INSPECTION_HOURS)
        )
    for change in changes:
        billed = change.date_source == "billing"
        random = streams.generator(f"{change.kind} {change.start}")
        day = timeline.day_number(change.start)
        visits.append(
            _visit(
                change.logged_as,
                day,
                change.work_days,
                random,
                billed=billed,
                hours=change._hours_a_day,
            )
        )
        if change.end and change.end_logged_as:
            day = timeline.day_number(change.end) - 1
            visits.append(_visit(change.end_logged_as, day, 1, random, billed=billed))
    return visits


def maintenance_table(
    turbine_id: str, visits: Iterable[Visit], erosion: Floats, timeline: Timeline
) -> pd.DataFrame:
    """One turbine's log. An entry dated by its invoice has no end."""

    def logged_s(visit: Visit) -> int:
        return visit.start_s if visit.invoice_s is None else visit.invoice_s

    def grade(visit: Visit) -> int | None:
        if visit.category != "blade_inspection" or visit.invoice_s is not None:
            return None
        seen = erosion[visit.start_s // INTERVAL_S] / _LOSS_PER_GRADE + visit.grading_error
        return int(np.clip(round(seen), 0, _WORST_GRADE))

    logged = [v for v in visits if v.category and 0 <= logged_s(v) < timeline.days * DAY_S]
    logged.sort(key=logged_s)
    billed = np.array([visit.invoice_s is not None for visit in logged], dtype=bool)
    ended_at = timeline.timestamps(np.array([visit.end_s for visit in logged], dtype=np.int64))
    return pd.DataFrame(
        {
            "turbine_id": pd.array([turbine_id] * len(logged), dtype="str"),
            "started_at": timeline.timestamps(np.array([*map(logged_s, logged)], dtype=np.int64)),
            "ended_at": pd.Series(ended_at).mask(billed),
            "category": pd.array([visit.category for visit in logged], dtype="str"),
            "description": pd.array([visit.description for visit in logged], dtype="str"),
            "date_source": pd.array(np.where(billed, "billing", "field"), dtype="str"),
            "erosion_grade": pd.array([grade(visit) for visit in logged], dtype="Int64"),
        }
    )


def _visit(
    category: str | None,
    first_day: int,
    days: int,
    random: np.random.Generator,
    *,
    billed: bool,
    hours: int = 9,
) -> Visit:
    """A crew stops the turbine for about `hours` on each day. Remote work takes no days."""
    stops = []
    for day in range(first_day, first_day + days):
        start_s = day * DAY_S + int(random.uniform(6.5, 9) * _HOUR_S)
        end_s = start_s + int(random.uniform(0.6, 1.1) * hours * _HOUR_S)
        stops.append(Stop(start_s, end_s, 10, "Manual stop for maintenance"))
    invoice_day = first_day + days + int(random.integers(14, 60))
    wordings = DESCRIPTIONS[category or "other"]
    return Visit(
        start_s=stops[0].start_s if stops else first_day * DAY_S,
        end_s=stops[-1].end_s if stops else first_day * DAY_S + _HOUR_S,
        stops=stops,
        category=category,
        description=wordings[int(random.integers(len(wordings)))],
        invoice_s=invoice_day * DAY_S if billed else None,
        grading_error=random.uniform(-0.75, 0.75),
    )
