"""Lasting work that was dated in the field, by week."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, time

from duckdb import DuckDBPyRelation

from bladewatch._warehouse.weeks import Calendar

_CAUSES = {"blade": "aerodynamic", "controller": "controller", "sensor": "anemometer"}
_ON_THE_ANEMOMETER = ("power", "rotor_speed", "pitch")


@dataclass(frozen=True)
class Work:
    """`cause` is what a change that it made would be put down to."""

    first_week: int
    last_week: int
    category: str
    cause: str

    @property
    def is_blade_job(self) -> bool:
        """Protection that is found to be defective has not been worked on."""
        return self.cause == "aerodynamic" and self.category != "lep_defective"

    def recalibrates(self, signal: str) -> bool:
        return self.cause == "anemometer" and signal in _ON_THE_ANEMOMETER

    def may_move(self, signal: str) -> bool:
        return self.cause != "anemometer" or self.recalibrates(signal)


def read_work(lasting_work: DuckDBPyRelation, calendar: Calendar) -> dict[str, list[Work]]:
    """By turbine, in order of time. A turbine without any has an empty list."""
    work: dict[str, list[Work]] = defaultdict(list)
    dated = lasting_work.filter("date_source = 'field'").order("first_day, last_day, category")
    columns = "turbine_id, first_day, last_day, category, category_group"
    for name, *days, category, group in dated.select(columns).fetchall():
        first, last = (calendar.week(datetime.combine(day, time())) for day in days)
        cause = _CAUSES.get(group) or ("gearbox" if "gearbox" in category else "electrical")
        work[name].append(Work(first, last, category, cause))
    return work
