"""How blades may wear between two repairs, and which of those ways are usual on a farm.

Losses are in % of power below rated. Ages are in years of the turbine's own usual rain.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import special

_Floats = NDArray[np.float64]

# The median and the standard deviation of the logarithm, over all blades anywhere. Judgements, wide
# enough for wear that sets in within months or never, and for rates of 0.1 to 10 % a year.
_ONSET_YEARS, _RATE_PCT = (4.0, 1.3), (0.7, 1.3)
# A judgement: growth follows a power of the time since the onset, which is 1 give or take this
# in its logarithm. No public record shows whether wear speeds up or slows down.
_BEND = 0.4
# Judgements: this share of wear comes to a halt, as when only a coating goes, after so many years.
_HALTING_SHARE, _HALTING_YEARS = 0.1, (1.5, 0.8)
# A judgement: twice the worst that is reported (5 % of energy), and approached ever more slowly.
_MOST_PCT = 15
# Judgements: this share of farms is not new when the records begin, but up to so many years old.
_USED_SHARE, _USED_YEARS = 0.5, 10
# Farms differ in their medians, which lie this many of the deviations above from the general one.
_FARM_SIGMAS, _FARM_STEP = np.linspace(-1.8, 1.8, 9, retstep=True)
# No path lies further out than this many.
_REACH_SIGMAS = 2.3
# Judgements: the deviations within one farm, whose turbines have the same coating and weather.
_FARM_SPREADS = (0.4, 0.8)
# A judgement: this share of blades is unlike the rest of its farm.
_ODD_SHARE = 0.1


@dataclass(frozen=True)
class Paths:
    """`traits` has a column per path. Its rows are the onset, the rate, the bend, the years of
    growth and the age at which records begin."""

    traits: _Floats

    @classmethod
    def spread_out(cls, count: int, random: np.random.Generator) -> "Paths":
        """Evenly over every kind of farm, which `Kinds` then weighs."""
        # A randomly shifted Kronecker sequence, which is far more even than chance.
        evenly = (np.outer(np.sqrt([2, 3, 5, 7, 11]), range(count)) + random.random((5, 1))) % 1
        onset, rate = (
            median * np.exp(spread * _REACH_SIGMAS * (2 * each - 1))
            for each, (median, spread) in zip(evenly, (_ONSET_YEARS, _RATE_PCT), strict=False)
        )
        bend = np.exp(_BEND * special.ndtri(evenly[2]))
        halts = special.ndtri((evenly[3] / _HALTING_SHARE).clip(max=1))
        age = _USED_YEARS * (evenly[4] / _USED_SHARE) * (evenly[4] < _USED_SHARE)
        return cls(
            np.array(
                [onset, rate, bend, _HALTING_YEARS[0] * np.exp(_HALTING_YEARS[1] * halts), age]
            )
        )

    def __getitem__(self, which: NDArray[np.int64]) -> "Paths":
        return Paths(self.traits[:, which])

    @property
    def first_age(self) -> _Floats:
        return np.asarray(self.traits[4])

    def losses(self, ages: _Floats) -> _Floats:
        """A row per path. `ages` is one row for all, or one each."""
        onset, rate, bend, years = self.traits[:4, :, None].astype(np.float32)
        grown = np.clip(ages.astype(np.float32) - onset, 0, years)
        return np.asarray(_MOST_PCT * np.tanh(rate * grown**bend / _MOST_PCT))

    def faster(self, factor: float) -> "Paths":
        return Paths(np.vstack([self.traits[0], factor * self.traits[1], self.traits[2:]]))

    @property
    def is_within_reach(self) -> bool:
        """Whether `spread_out` could give all of their rates."""
        median, spread = _RATE_PCT
        return bool((np.abs(np.log(self.traits[1] / median)) <= spread * _REACH_SIGMAS).all())

    def with_rates_of(self, others: "Paths") -> "Paths":
        return Paths(np.vstack([self.traits[0], others.traits[1], self.traits[2:]]))


@dataclass(frozen=True)
class Kinds:
    """Kinds of farm: new or used, and with a median and a spread of onsets and of rates.

    The medians lie on a grid, which is moved by `shifts` of up to half a step either way. On a
    fixed one, many turbines would be drawn towards its points.
    """

    shifts: _Floats

    @classmethod
    def anywhere(cls, random: np.random.Generator) -> "Kinds":
        return cls(random.random(2) - 0.5)

    def faster(self, factor: float) -> "Kinds":
        """On which `Paths.faster` are as usual as they were."""
        moved = self.shifts + np.log([1, factor]) / _RATE_PCT[1] / _FARM_STEP
        return Kinds(moved - moved.round())

    def log_prior(self) -> _Floats:
        onsets, rates = np.repeat(-(self._sigmas**2) / 2, len(_FARM_SPREADS), axis=1)
        ages = np.log([1 - _USED_SHARE, _USED_SHARE])
        return np.asarray((ages[:, None, None] + onsets[:, None] + rates).ravel())

    def densities(self, paths: Paths) -> _Floats:
        """How usual each path (a column) is on each kind of farm, but for a constant factor."""
        (onsets, any_onset), (rates, any_rate) = (
            _densities(values, sigmas, *usual)
            for values, sigmas, usual in zip(
                paths.traits, self._sigmas, (_ONSET_YEARS, _RATE_PCT), strict=False
            )
        )
        is_used = paths.first_age > 0
        ages = np.array([~is_used / (1 - _USED_SHARE), is_used / _USED_SHARE])
        usual = (ages[:, None, None] * onsets[:, None] * rates).reshape(-1, len(is_used))
        return np.asarray((1 - _ODD_SHARE) * usual + _ODD_SHARE * any_onset * any_rate, np.float32)

    @property
    def _sigmas(self) -> _Floats:
        return np.asarray(_FARM_SIGMAS + _FARM_STEP * self.shifts[:, None])


def _densities(
    values: _Floats, sigmas: _Floats, median: float, spread: float
) -> tuple[_Floats, _Floats]:
    """Of the logarithm: on each kind of farm, and anywhere."""
    kinds = [*product(spread * sigmas, _FARM_SPREADS), (0, spread)]
    centres, spreads = np.array(kinds).T[..., None]
    found = np.exp(-(((np.log(values / median) - centres) / spreads) ** 2) / 2) / spreads
    return found[:-1], found[-1]
