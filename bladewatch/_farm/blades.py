"""The section `blades` of `farm.yml`: the scale of inspection grades, and what each may cost."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from bladewatch._errors import suggestion
from bladewatch._farm.sections import Names, Section, repeated_names
from bladewatch._names import turbine_key

_USUAL_GRADES = ["0", "1", "2", "3", "4", "5"]
# A judgement: ten times the worst loss that has been reported of erosion.
_MAX_LOSS_PCT = 50


class Blades(Section):
    """`grades` run from best to worst. `loss_by_grade` is in % of annual energy."""

    grades: Names = _USUAL_GRADES
    loss_by_grade: dict[str, Annotated[float, Field(ge=0, le=_MAX_LOSS_PCT)]] = {}

    @property
    def stated_losses_pct(self) -> dict[int, float]:
        """By the grade's place on the scale."""
        return {self._place(name): loss for name, loss in self.loss_by_grade.items()}

    def _place(self, name: str) -> int:
        """Where the scale itself has numbers, a number could mean either, and so is no place."""
        places = {turbine_key(label): place for place, label in enumerate(self.grades)}
        if not any(label.isdecimal() for label in places):
            places |= {str(place): place for place in range(len(self.grades))}
        if turbine_key(name) not in places:
            raise ValueError(
                f'loss_by_grade: "{name}" is no grade of the scale in blades.grades. '
                f"{suggestion(name, places)}"
            )
        return places[turbine_key(name)]

    @field_validator("grades")
    @classmethod
    def _distinct_grades(cls, grades: list[str]) -> list[str]:
        keys = [turbine_key(label) for label in grades]
        if len(keys) < 2 or not all(keys):
            raise ValueError("list two or more grades, best first, as [none, light, heavy].")
        if repeated := repeated_names(keys):
            raise ValueError(f"{repeated} is given more than once. Case and spaces do not count.")
        return grades

    @model_validator(mode="after")
    def _rising_losses(self) -> Self:
        places = [self.grades[self._place(name)] for name in self.loss_by_grade]
        if repeated := repeated_names(places):
            raise ValueError(f"loss_by_grade: the grade {repeated} is given more than once.")
        for (better, low), (worse, high) in pairwise(sorted(self.stated_losses_pct.items())):
            if high < low:
                raise ValueError(
                    f"loss_by_grade falls from {low:g} at the grade {self.grades[better]} to "
                    f"{high:g} at {self.grades[worse]}. Correct it, or list blades.grades best "
                    "first."
                )
        return self
