"""How many weeks a toggle test needs, and its schedule."""

import csv
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import ceil
from pathlib import Path

import numpy as np
from pydantic import ValidationError

from bladewatch._errors import FarmError, suggestion
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.studies import LONGEST_SPELL_MINUTES, Toggle
from bladewatch._plan.pairs import Goal
from bladewatch._results import open_results
from bladewatch._warehouse.studies.toggles.planning import toggle_sharpness
from bladewatch.methods._statistics.libraries import special

# wind-up's authors (RES) switch this often. Its cycle does not keep step with the day.
USUAL_MINUTES = 50
# A judgement: enough to show how turbines differ, in a few seconds.
_MOST_TURBINES = 6
# A judgement: a shorter campaign sees too little weather, and fewer cycles give no interval.
_FEWEST_WEEKS, _FEWEST_CYCLES = 2, 8
# A judgement: nobody runs a test for over five years.
_MOST_WEEKS = 260
_WEEK_MINUTES = 7 * 24 * 60


@dataclass(frozen=True)
class TogglePlan:
    lines: list[str]
    weeks: int
    minutes: int


def plan_toggle(goal: Goal, farm: FarmFolder, minutes: int | None, tests: list[str]) -> TogglePlan:
    minutes = USUAL_MINUTES if minutes is None else minutes
    try:
        Toggle.model_validate({"from": "2000-01-01", "minutes": minutes})
    except ValidationError:
        raise FarmError(f"--minutes must be from 20 to {LONGEST_SPELL_MINUTES}.") from None
    with open_results(farm) as results:
        recorded = (
            results.table("turbines").filter("last_record_at is not null").order("turbine_id")
        )
        names = [name for (name,) in recorded.select("turbine_id").fetchall()]
        for name in tests:
            if name not in names:
                raise FarmError(f'--test: "{name}" has no records. {suggestion(name, names)}')
        found = {
            name: sharpness
            for name in tests or names[:: ceil(len(names) / _MOST_TURBINES)]
            if (sharpness := toggle_sharpness(results, name, minutes))
        }
    if not found:
        raise FarmError(
            f"The records are too short to try a switch every {minutes} minutes on them."
        )
    sigmas = float(special.ndtri(goal.power) - special.ndtri(goal.alpha / (1 + goal.two_sided)))
    fewest = max(_FEWEST_WEEKS, ceil(2 * _FEWEST_CYCLES * minutes / _WEEK_MINUTES))

    def weeks(error_pct: float) -> int:
        return max(fewest, ceil(min((sigmas * error_pct / goal.effect_pct) ** 2 / 7, 1e6)))

    lines = [f"By a toggle of one turbine, switched every {minutes} minutes:"]
    lines += [
        f"  {weeks(each.usual_pct)} weeks on {name} ({weeks(each.least_pct)} to "
        f"{weeks(each.most_pct)} by the season), from {each.placebo_count} placebo toggles "
        f"with {each.control_count} control{'s' * (each.control_count != 1)}"
        for name, each in found.items()
    ]
    if not (24 * 60) % (2 * minutes):
        lines.append(f"That cycle keeps step with the day. Prefer {USUAL_MINUTES} minutes.")
    usual = np.sqrt(np.mean([each.usual_pct**2 for each in found.values()]))
    return TogglePlan(lines, weeks(usual), minutes)


def write_schedule(plan: TogglePlan, path: Path, first_day: datetime) -> list[str]:
    """In the form of a log in toggles/, and in step with the same schedule in farm.yml."""
    if plan.weeks > _MOST_WEEKS:
        raise FarmError(f"That takes {plan.weeks} weeks, so no schedule was written.")
    spell, end = timedelta(minutes=plan.minutes), first_day + timedelta(weeks=plan.weeks)
    try:
        with path.open("x", encoding="utf-8", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["started_at", "ended_at", "toggle_state"])
            for turn in range(ceil((end - first_day) / spell)):
                times = first_day + turn * spell, min(first_day + (turn + 1) * spell, end)
                rows.writerow([*(f"{t:%Y-%m-%dT%H:%MZ}" for t in times), ("on", "off")[turn % 2]])
    except FileExistsError:
        raise FarmError(f"{path} exists already. Name a new file.") from None
    return [
        f"Wrote {plan.weeks} weeks to {path}. For the study in farm.yml:",
        f"  toggle: {{from: {first_day.date()}, to: {(end - timedelta(1)).date()}, "
        f"minutes: {plan.minutes}}}",
    ]
