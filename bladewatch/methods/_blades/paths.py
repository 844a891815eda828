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
# A judgement: growth follows a power of the time since the onset, which is 1 give or take this.
_BEND = 0.2
# Judgements: this share of wear comes to a halt, as when only a coating goes, after so many years.
_HALTING_SHARE, _HALTING_YEARS = 0.2, (1.5, 0.8)
# A judgement: twice the worst that is reported (5 % of energy), and approached ever more slowly.
_MOST_PCT = 15
# Judgements: this share of farms is not new when the records begin, but up to so many years old.
_USED_SHARE, _USED_YEARS = 0.5, 10
# Farms differ in their medians, which lie this many of the deviations above from the general one.
_FARM_SIGMAS = np.linspace(-1.8, 1.8, 9)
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
        """Evenly over every kind of farm, which `densities` then weighs."""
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

    def densities(self) -> _Floats:
        """How usual each path (a column) is on each kind of farm. Only a row's ratios count."""
        (onsets, any_onset), (rates, any_rate) = (
            _densities(values, *usual)
            for values, usual in zip(self.traits, (_ONSET_YEARS, _RATE_PCT), strict=False)
        )
        is_used = self.first_age > 0
        ages = np.array([~is_used / (1 - _USED_SHARE), is_used / _USED_SHARE])
        usual = (ages[:, None, None] * onsets[:, None] * rates).reshape(-1, len(is_used))
        return np.asarray((1 - _ODD_SHARE) * usual + _ODD_SHARE * any_onset * any_rate, np.float32)

    def with_rates_of(self, others: "Paths") -> "Paths":
        return Paths(np.vstack([self.traits[0], others.traits[1], self.traits[2:]]))


def farm_log_prior() -> _Floats:
    """Of each kind of farm, in the order of `Paths.densities`."""
    each = np.repeat(-(_FARM_SIGMAS**2) / 2, len(_FARM_SPREADS))
    ages = np.log([1 - _USED_SHARE, _USED_SHARE])
    return np.asarray((ages[:, None, None] + each[:, None] + each).ravel())


def _densities(values: _Floats, median: float, spread: float) -> tuple[_Floats, _Floats]:
    """Of the logarithm: on each kind of farm, and anywhere."""
    kinds = [*product(spread * _FARM_SIGMAS, _FARM_SPREADS), (0, spread)]
    centres, spreads = np.array(kinds).T[..., None]
    found = np.exp(-(((np.log(values / median) - centres) / spreads) ** 2) / 2) / spreads
    return found[:-1], found[-1]
