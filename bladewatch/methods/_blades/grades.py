"""What an inspection's grade says about the loss, in % of power below rated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

# Losses are looked up in these bins, which are 7 % apart.
_EDGES = np.geomspace(0.01, 15, 110)
_CENTRES = np.r_[0, np.sqrt(_EDGES[:-1] * _EDGES[1:]), _EDGES[-1]]
# No table of loss by grade is published. Badly eroded blades have lost 1.75 to 4.93 % of energy
# (Law and Koutsos 2020), which is about this median below rated. A judgement: the worst grade of a
# scale may cost a fifth of that or five times it, by this standard deviation of the logarithm.
_WORST_PCT = (4.5, 1.0)
# A judgement: the steps of one scale differ among themselves by this, in their logarithm.
_STEP_SPREAD = 0.6
# A judgement: inspectors differ by about half a grade, and by more on some farms.
_SCATTER = (0.55, 0.3)
# A judgement: this share of grades is for something else, such as a lightning strike.
_STRAY_SHARE = 0.03
# Judgements: a stated loss is right to about a third, and to this many per cent if it is small.
_STATED_SPREAD, _STATED_FLOOR_PCT = 0.3, 0.3
# The sizes of the moves that are tried, in the logarithm. They change only the speed.
_MOVES = (0.05, 0.15, 0.5)


def loss_bins(losses: _Floats) -> NDArray[np.intp]:
    return np.searchsorted(_EDGES, losses)


def in_whole_bins(logarithm: float) -> float:
    """The nearest factor that moves every loss by the same number of bins."""
    ratio = _EDGES[1] / _EDGES[0]
    return float(ratio ** round(logarithm / np.log(ratio)))


def rescaled(table: _Floats, factor: float) -> _Floats:
    """The table of a `Scale`, with every grade costing so many times as much."""
    return np.asarray(table + np.log(factor) * (np.arange(len(table)) == 1))


@dataclass(frozen=True)
class Scale:
    """The grades from `best` to `worst`, and the losses that the user states for some.

    A table is an array of logarithms: the inspectors' scatter, the usual step from one grade to the
    next, and how each step differs from that.
    """

    best: int = 0
    worst: int = 5
    stated: Mapping[int, float] = field(default_factory=dict)

    @cached_property
    def grades(self) -> _Floats:
        return np.arange(self.best, self.worst + 1, dtype=float)

    def first_table(self) -> _Floats:
        steps = [loss / (grade - self.best) for grade, loss in self._stated.items() if loss > 0]
        usual = np.median(steps) if steps else self._usual_step
        return np.append(np.log([_SCATTER[0], usual]), np.zeros(self.worst - self.best))

    def losses(self, table: _Floats) -> _Floats:
        """Of each grade. The best costs nothing."""
        return np.append(0, np.exp(table[1] + table[2:]).cumsum())

    def chances(self, table: _Floats, grades: _Floats) -> _Floats:
        """Of each of `grades` (a row), in each of the `loss_bins`."""
        expected = np.interp(_CENTRES, self.losses(table), self.grades)
        apart = (np.append(grades, self.grades)[:, None] - expected) / np.exp(table[0])
        near = np.exp(-(apart**2) / 2)
        shares = near[: len(grades)] / near[len(grades) :].sum(axis=0)
        return np.asarray((1 - _STRAY_SHARE) * shares + _STRAY_SHARE / len(self.grades))

    def revised(
        self, table: _Floats, grades: _Floats, counts: _Floats, random: np.random.Generator
    ) -> _Floats:
        """A few Metropolis steps. `counts` has the inspections of each of `grades` in each bin."""

        def merit(tried: _Floats) -> float:
            return self.log_prior(tried) + float(
                np.sum(counts * np.log(self.chances(tried, grades)))
            )

        held = merit(table)
        for size in _MOVES:
            moved = random.random(len(table)) < 2 / len(table)
            tried = table + size * moved * random.normal(size=len(table))
            if (found := merit(tried)) - held > -random.exponential():
                table, held = tried, found
        return table

    @property
    def _usual_step(self) -> float:
        return _WORST_PCT[0] / (self.worst - self.best)

    @cached_property
    def _stated(self) -> dict[int, float]:
        return {grade: loss for grade, loss in self.stated.items() if grade > self.best}

    def log_prior(self, table: _Floats) -> float:
        losses = self.losses(table) + _STATED_FLOOR_PCT
        sigmas = [
            (table[0] - np.log(_SCATTER[0])) / _SCATTER[1],
            (table[1] - np.log(self._usual_step)) / _WORST_PCT[1],
            *table[2:] / _STEP_SPREAD,
            *(
                np.log(losses[grade - self.best] / (loss + _STATED_FLOOR_PCT)) / _STATED_SPREAD
                for grade, loss in self._stated.items()
            ),
        ]
        return -float(np.dot(sigmas, sigmas)) / 2
