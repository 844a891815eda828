"""What is known of a turbine's blades, gathered into blocks of weeks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._weekly.turbine_model import STATES

_Floats = NDArray[np.float64]

# A judgement: wear moves little in two months, and shorter blocks only cost time.
_BLOCK_WEEKS = 8
# A judgement: the jumps that the watch does not find are of about this many per cent, beyond what
# the weeks' drift allows for.
_UNFOUND_JUMP_PCT = 0.5


def block_of(week_count: int) -> NDArray[np.int64]:
    """Of each week. The last block is whole."""
    return (np.arange(week_count) + -week_count % _BLOCK_WEEKS) // _BLOCK_WEEKS


@dataclass(frozen=True)
class Series:
    """One view of a turbine's power: its weeks, their values, and the covariance of their noise."""

    weeks: NDArray[np.int64]
    values: _Floats
    covariance: _Floats
    is_relative: bool = True


@dataclass(frozen=True)
class Blades:
    """Weeks are counted from the farm's first.

    Attributes:
        views: By `OWN_CURVE` and `POWER`.
        ages: At the start of each week and after the last, in years of its usual rain.
        first_week: That of its first records.
        repairs: The first and last week of each, in order.
        grades: Each inspection's week and grade.
        others: What else may have moved it: each a standard deviation, by view and week.
        exposure: How hard its rain is, against that of the farm's usual turbine.
    """

    views: Mapping[int, Series]
    ages: _Floats
    first_week: int = 0
    repairs: Sequence[tuple[int, int]] = ()
    grades: Sequence[tuple[int, float]] = ()
    others: Sequence[_Floats] = field(default_factory=list)
    exposure: float = 1

    @property
    def last_seen(self) -> tuple[float, float]:
        """The weeks since its last inspection, and that grade. One from before a repair is none."""
        since = self.repairs[-1][1] if self.repairs else -1
        week, grade = max((each for each in self.grades if each[0] > since), default=(-np.inf, 0))
        return len(self.ages) - 1 - week, grade

    def spell_of(self, weeks: NDArray[np.int64]) -> NDArray[np.int64]:
        """A spell lasts from one repair to the next. The present one is 0, the one before it 1."""
        ends = [last for _, last in self.repairs]
        return np.asarray(len(ends) - np.searchsorted(ends, weeks, "left"))

    def age_at(self, weeks: NDArray[np.int64]) -> _Floats:
        """Since its spell began."""
        starts = np.array([self.first_week, *(last + 1 for _, last in self.repairs)])[::-1]
        return np.asarray(self.ages[weeks] - self.ages[starts[self.spell_of(weeks)]])


@dataclass(frozen=True)
class Blocks:
    """The last ends with the records. Arrays by view and block have the own curve's blocks first.

    Attributes:
        spells: Of each block. One with a repair keeps the weeks of its longer side.
        ages: Within that spell.
        values: By view and block.
        precision: The inverse of their covariance, and zero for those without a value.
        is_relative: By view and block: whether what the farm shares has been taken off.
    """

    spells: NDArray[np.int64]
    ages: _Floats
    values: _Floats
    precision: _Floats
    is_relative: NDArray[np.bool_]

    @classmethod
    def of(cls, blades: Blades) -> "Blocks":
        weeks = np.arange(len(blades.ages) - 1)
        block = block_of(len(weeks))
        within, spell = block == np.arange(block[-1] + 1)[:, None], blades.spell_of(weeks)
        spells = np.array([np.bincount(spell[own]).argmax() for own in within])
        within &= spell == spells[:, None]
        ages = within @ blades.age_at(weeks) / within.sum(axis=1)
        for first, last in blades.repairs:
            within &= (weeks < first) | (weeks > last)
        means = np.zeros((2, *within.shape))
        values, is_relative = np.zeros((2, len(within))), np.zeros((2, len(within)), bool)
        noises = [np.zeros((len(within),) * 2)] * 2
        for view, series in blades.views.items():
            shares = within[:, series.weeks] / within[:, series.weeks].sum(axis=1).clip(1)[:, None]
            means[view][:, series.weeks], is_relative[view] = shares, series.is_relative
            values[view], noises[view] = (
                shares @ series.values,
                shares @ series.covariance @ shares.T,
            )
        covariance = linalg.block_diag(*noises) + _unfound_jumps(means)
        for other in blades.others:
            moved = np.einsum("vbw,vw->vb", means, other).ravel()
            covariance += np.outer(moved, moved)
        seen = np.ix_(*[means.any(axis=2).ravel()] * 2)
        precision = np.zeros_like(covariance)
        precision[seen] = np.linalg.inv(covariance[seen])
        return cls(spells, ages, values.ravel(), precision, is_relative.ravel())


def _unfound_jumps(means: _Floats) -> _Floats:
    """They add up to a random walk in each of the weekly model's states."""
    reached = np.cumsum(means[..., ::-1], axis=-1)
    total = np.zeros((2 * means.shape[1],) * 2)
    for state in STATES.values():
        moved = (reached * np.array(state.views)[:, None, None]).reshape(len(total), -1)
        total += state.jumps_per_year / WEEKS_PER_YEAR * _UNFOUND_JUMP_PCT**2 * moved @ moved.T
    return total
