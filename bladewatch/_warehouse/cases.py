"""A case is one test turbine with its periods and its controls."""

from dataclasses import dataclass, fields
from datetime import date

from duckdb import DuckDBPyRelation

from bladewatch._sql import literal

Window = tuple[date, date]  # whole days, both ends included

PERIODS = ("before", "after")


@dataclass(frozen=True)
class Case:
    case_id: int
    study_id: str
    turbine_id: str
    controls: list[str]
    before_first_day: date
    before_last_day: date
    after_first_day: date
    after_last_day: date

    @property
    def windows(self) -> tuple[Window, Window]:
        return (
            (self.before_first_day, self.before_last_day),
            (self.after_first_day, self.after_last_day),
        )

    def rows_of(self, table: DuckDBPyRelation, control_id: str | None = None) -> DuckDBPyRelation:
        own = table.filter(f"case_id = {self.case_id}")
        return own if control_id is None else own.filter(f"control_id = {literal(control_id)}")


def read_cases(cases: DuckDBPyRelation, method: str) -> list[Case]:
    """The cases that ask for a method. Those with the same periods come together."""
    wanted = cases.filter(f"{literal(method)} in methods")
    ordered = wanted.order("before_first_day, before_last_day, after_first_day, case_id")
    columns = ", ".join(field.name for field in fields(Case))
    return [Case(*row) for row in ordered.select(columns).fetchall()]
