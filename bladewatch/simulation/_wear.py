"""How blades wear with the rain that they meet: first their coating, then their shape."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bladewatch.simulation._timeline import Floats

OverTime = Callable[[Floats], Floats]
"""A value at any days from the start of the simulation, earlier ones included."""

# A judgement: pits spread slowly at first, then join, and at last there is little left to roughen.
# This Weibull curve passes 0.7, 1.7, 4 and 8 years' worth of loss after 1, 2, 4 and 8 years.
_FULL_LOSS_YEARS = 12.7
_SCALE_YEARS = 8.0
_SHAPE = 1.4


@dataclass(frozen=True)
class Wear:
    """Blades from one moment on. Years are those of average rain."""

    rain_years: OverTime
    incubation_years: float
    loss_per_year: float
    since_day: float
    coating_years: float
    """What the coating can still take at `since_day`."""
    worn_years: float = 0.0

    def loss(self, days: Floats) -> Floats:
        """The share of power below rated that is lost."""
        return self.loss_per_year * _FULL_LOSS_YEARS * _roughened(self._worn_years(days))

    def repaired(self, day: float, share: float) -> Self:
        """With `share` of the loss gone, and as much of the spent coating renewed."""
        at = np.array([day])
        left_years = max(self.coating_years - float(self._met_years(at)[0]), 0)
        roughened = (1 - share) * float(_roughened(self._worn_years(at))[0])
        return replace(
            self,
            since_day=day,
            coating_years=left_years + share * (self.incubation_years - left_years),
            worn_years=_SCALE_YEARS * float(-np.log1p(-roughened)) ** (1 / _SHAPE),
        )

    def _met_years(self, days: Floats) -> Floats:
        return self.rain_years(days) - self.rain_years(np.array([self.since_day]))

    def _worn_years(self, days: Floats) -> Floats:
        return self.worn_years + np.maximum(self._met_years(days) - self.coating_years, 0)


def _roughened(worn_years: Floats) -> Floats:
    share: Floats = -np.expm1(-((worn_years / _SCALE_YEARS) ** _SHAPE))
    return share
