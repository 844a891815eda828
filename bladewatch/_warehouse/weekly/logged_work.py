"""Lasting work, by week."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, time

from duckdb import DuckDBPyRelation

from bladewatch._warehouse.weekly.weeks import Calendar

_CAUSES = {"blade": "aerodynamic", "controller": "controller", "sensor": "anemometer"}
# A judgement: neither the log nor a fitted start is exact, but a wider reach takes in other work.
_NEAR_WEEKS = 3
_ON_THE_ANEMOMETER = ("power", "rotor_speed", "pitch")


@dataclass(frozen=True)
class Work:
    """`cause` is what a change that it made would be put down to. Work that is not `is_dated` lies
    somewhere in its weeks."""

    first_week: int
    last_week: int
    category: str
    cause: str
    is_dated: bool
    restores_blades: bool = False

    @property
    def is_upgrade(self) -> bool:
        """Other work only restores what had been lost."""
        return self.category == "blade_enhancement" or self.cause in ("controller", "unknown")

    def is_near(self, week: int) -> bool:
        return self.first_week - _NEAR_WEEKS <= week <= self.last_week + _NEAR_WEEKS

    def recalibrates(self, signal: str) -> bool:
        return self.cause == "anemometer" and signal in _ON_THE_ANEMOMETER

    def may_move(self, signal: str) -> bool:
        return self.cause != "anemometer" or self.recalibrates(signal)


def read_work(lasting_work: DuckDBPyRelation, calendar: Calendar) -> dict[str, list[Work]]:
    """By turbine, in order of time. A turbine without any has an empty list."""
    work: dict[str, list[Work]] = defaultdict(list)
    columns = (
        "turbine_id, first_day, last_day, category, category_group, date_source, restores_blades"
    )
    for name, *days, category, group, source, restores in (
        lasting_work.select(columns).order("all").fetchall()
    ):
        first, last = sorted(calendar.week(datetime.combine(day, time())) for day in days)
        drivetrain = "gearbox" if "gearbox" in category else "electrical"
        cause = _CAUSES.get(group, drivetrain) if group else "unknown"
        is_dated = source in ("field", "farm.yml")
        work[name].append(Work(first, last, category, cause, is_dated, restores))
    return work
