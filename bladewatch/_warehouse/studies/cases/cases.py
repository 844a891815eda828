"""A case is one test turbine with its periods and its controls: of a study, or of a trial."""

from dataclasses import dataclass, fields
from datetime import date

from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch.methods import Design

Window = tuple[date, date]  # whole days, both ends included

PERIODS = ("before", "after")


@dataclass(frozen=True)
class Case:
    case_id: int
    study_id: str | None
    turbine_id: str
    controls: list[str]
    methods: list[str]
    planted_pct: float
    before_first_day: date
    before_last_day: date
    after_first_day: date
    after_last_day: date

    @property
    def is_trial(self) -> bool:
        return self.study_id is None

    @property
    def key(self) -> dict[str, object]:
        return {"case_id": self.case_id, "study_id": self.study_id, "turbine_id": self.turbine_id}

    @property
    def design(self) -> Design:
        return Design(self.turbine_id, tuple(self.controls), *self.windows)

    @property
    def windows(self) -> tuple[Window, Window]:
        return (
            (self.before_first_day, self.before_last_day),
            (self.after_first_day, self.after_last_day),
        )

    @property
    def all_windows(self) -> list[Window]:
        return list(self.windows)

    @property
    def read_windows(self) -> list[Window]:
        """The days that a fit is given, which may be more than it compares."""
        return self.all_windows

    def planted_on(self, turbine_id: str) -> float:
        """What a trial plants in that turbine's period after, in % of part-load power."""
        return self.planted_pct if turbine_id == self.turbine_id else 0

    def rows_of(self, table: DuckDBPyRelation, control_id: str | None = None) -> DuckDBPyRelation:
        own = table.filter(f"case_id = {self.case_id}")
        return own if control_id is None else own.filter(f"control_id = {literal(control_id)}")


def read_cases(
    cases: DuckDBPyRelation, method: str | None = None, kind: type[Case] = Case
) -> list[Case]:
    """The cases that ask for a method, or all. Those with the same periods come together.

    Their fits are shared, and the first case settles them. So studies lead, and planted trials end.
    """
    wanted = cases.filter(f"{literal(method)} in methods") if method else cases
    ordered = wanted.order(
        "before_first_day, before_last_day, after_first_day, after_last_day, "
        "study_id nulls last, planted_pct <> 0, turbine_id, case_id"
    )
    columns = ", ".join(field.name for field in fields(kind))
    return [kind(*row) for row in ordered.select(columns).fetchall()]
