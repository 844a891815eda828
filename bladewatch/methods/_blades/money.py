"""When a repair pays best, and what a look at the blades is worth beforehand."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

# A judgement: losses are summed by the quarter.
_STEPS_PER_YEAR = 4


@dataclass(frozen=True)
class Terms:
    """`value_per_pct` is that of a year with 1 % of power below rated. `repair_cost` includes the
    energy that is lost while the turbine stands."""

    value_per_pct: float
    repair_cost: float
    discount_rate_pct: float
    remaining_years: float

    @cached_property
    def times(self) -> _Floats:
        """The middle of each step of the remaining life, in years."""
        count = max(round(self.remaining_years * _STEPS_PER_YEAR), 1)
        return (np.arange(count) + 0.5) / _STEPS_PER_YEAR

    @cached_property
    def _weights(self) -> _Floats:
        return self.value_per_pct / _STEPS_PER_YEAR * self.discount(self.times)

    def discount(self, years: _Floats) -> _Floats:
        return np.asarray((1 + self.discount_rate_pct / 100) ** -years)

    def lone_value(self, unrepaired: _Floats, repaired: _Floats) -> _Floats:
        """What a repair now and none after it adds to never repairing, in today's money.

        Both arguments have a row per draw, and the loss in % at `times`. Sound blades gain nothing.
        """
        gains = (unrepaired - repaired) @ self._weights * (unrepaired[:, 0] > 0)
        return np.asarray(gains - self.repair_cost)

    def repair_values(self, unrepaired: _Floats, repaired: _Floats) -> _Floats:
        """What a repair adds to never repairing, if it is made now, in a year, in two and so on.

        Unlike `lone_value`, it counts the further repairs that will then pay.
        """
        count, weights = len(self.times), self._weights
        fresh = np.c_[np.zeros(len(repaired)), np.cumsum(repaired * weights, axis=1)]
        starts = np.arange(0, count, _STEPS_PER_YEAR)
        # From a repair at each start to the end of life, in the money of that day.
        costs = np.zeros((len(repaired), len(starts)))
        for year, start in reversed([*enumerate(starts)]):
            gaps = starts[year + 1 :] - start
            again = fresh[:, gaps] + self.discount(gaps / _STEPS_PER_YEAR) * costs[:, year + 1 :]
            options = np.c_[fresh[:, count - start], again]
            costs[:, year] = self.repair_cost + options[:, options.mean(axis=0).argmin()]
        spared = np.cumsum((unrepaired * weights)[:, ::-1], axis=1)[:, ::-1][:, starts]
        return np.asarray(spared - costs * self.discount(starts / _STEPS_PER_YEAR))


def waiting_costs(values: _Floats) -> _Floats:
    """Of each draw of `repair_values`: now against the best of the later years, or never."""
    later = np.c_[values[:, 1:], np.zeros(len(values))]
    return np.asarray(values[:, 0] - later[:, later.mean(axis=0).argmax()])


def inspection_value(
    waiting: _Floats, chances: _Floats, is_repairable: NDArray[np.bool_], is_repaired: bool
) -> float:
    """What is gained by deciding after the grade is known.

    Args:
        waiting: `waiting_costs`.
        chances: Of each grade (a column), in each draw.
        is_repairable: For each grade, whether it would leave enough evidence for a repair.
        is_repaired: What would be done without a look.
    """
    informed = np.maximum(waiting @ chances / len(waiting), 0) @ is_repairable
    return max(float(informed - waiting.mean() * is_repaired), 0)
