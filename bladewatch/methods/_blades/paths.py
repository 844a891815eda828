"""How blades may wear between two repairs, and which of those ways are usual on a farm.

Losses are in % of power below rated. Ages are in years of the turbine's own usual rain.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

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
_FARM_SIGMAS = np.linspace(-2, 2, 9)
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
    def draw(cls, count: int, random: np.random.Generator) -> "Paths":
        """From all blades anywhere."""
        onset, rate, halt = (
            random.lognormal(np.log(median), spread, count)
            for median, spread in (_ONSET_YEARS, _RATE_PCT, _HALTING_YEARS)
        )
        years = np.where(random.random(count) < _HALTING_SHARE, halt, np.inf)
        age = random.uniform(0, _USED_YEARS, count) * (random.random(count) < _USED_SHARE)
        return cls(np.array([onset, rate, random.lognormal(0, _BEND, count), years, age]))

    def __getitem__(self, which: object) -> "Paths":
        return Paths(self.traits[:, which])  # type: ignore[index]

    @property
    def first_age(self) -> _Floats:
        return np.asarray(self.traits[4])

    def losses(self, ages: _Floats) -> _Floats:
        """A row per path. `ages` is one row for all, or one each."""
        onset, rate, bend, years = self.traits[:4, :, None].astype(np.float32)
        grown = np.clip(ages.astype(np.float32) - onset, 0, years)
        return np.asarray(_MOST_PCT * np.tanh(rate * grown**bend / _MOST_PCT))

    def farm_ratios(self) -> _Floats:
        """How much likelier each path (a column) is on each kind of farm than anywhere."""
        onsets, rates = (
            _ratios(values, *usual)
            for values, usual in zip(self.traits, (_ONSET_YEARS, _RATE_PCT), strict=False)
        )
        ages = np.array(
            [(self.first_age == 0) / (1 - _USED_SHARE), (self.first_age > 0) / _USED_SHARE]
        )
        usual = (ages[:, None, None] * onsets[:, None] * rates).reshape(-1, len(self.first_age))
        return np.asarray((1 - _ODD_SHARE) * usual + _ODD_SHARE)

    def with_rates_of(self, others: "Paths") -> "Paths":
        return Paths(np.vstack([self.traits[0], others.traits[1], self.traits[2:]]))


def farm_log_prior() -> _Floats:
    """Of each kind of farm, in the order of `Paths.farm_ratios`."""
    each = np.repeat(-(_FARM_SIGMAS**2) / 2, len(_FARM_SPREADS))
    ages = np.log([1 - _USED_SHARE, _USED_SHARE])
    return np.asarray((ages[:, None, None] + each[:, None] + each).ravel())


def _ratios(values: _Floats, median: float, spread: float) -> _Floats:
    apart = np.log(values / median)
    centres, spreads = np.array([*product(spread * _FARM_SIGMAS, _FARM_SPREADS)]).T[..., None]
    logs = ((apart / spread) ** 2 - ((apart - centres) / spreads) ** 2) / 2
    return np.asarray(np.exp(logs) * spread / spreads)
