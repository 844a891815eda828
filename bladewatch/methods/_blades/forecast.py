"""One turbine's loss in the years around the end of its records, with and without a repair."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Blades
from bladewatch.methods._blades.paths import Paths
from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.levels import INTERVAL_TAIL, INTERVAL_UPPER_QUANTILE

_Floats = NDArray[np.float64]

NOW = np.zeros(1)
# A judgement: the years ahead may be wetter or drier, and wear need not keep its pace. This is the
# standard deviation of the logarithm of what it adds.
_PACE_SPREAD = 0.3


@dataclass(frozen=True)
class Forecast:
    """Losses are in % of power below rated, with a row per draw.

    Attributes:
        counts_earlier_wear: Whether wear from before the records is a loss. Nothing but a table of
            the grades can show its size.
    """

    blades: Blades
    present: Paths
    fresh: Paths
    counts_earlier_wear: bool

    def seen(self, years: _Floats) -> _Floats:
        """As an inspector would see it, so many years after the records' end, or before it."""
        blades, now = self.blades, len(self.blades.ages) - 1
        weeks = np.round(now + np.minimum(years, 0) * WEEKS_PER_YEAR).clip(0).astype(int)
        ages = self._first_age + blades.age_at(weeks).clip(0)
        reached = self.present.losses(ages)
        # Wear that has been measured shows its own pace. Until then, the rain is all there is.
        pace = np.where(reached[:, -1:] > 0, 1, blades.exposure)
        added = self.present.losses(ages + pace * np.maximum(years, 0)) - reached
        spread = np.random.default_rng(0).lognormal(
            -(_PACE_SPREAD**2) / 2, _PACE_SPREAD, pace.shape
        )
        return np.asarray(reached + spread * added, float)

    def unrepaired(self, years: _Floats) -> _Floats:
        """`years` are in order, and go back no further than the last repair."""
        earlier = self.present.losses(self._first_age) * (not self.counts_earlier_wear)
        return np.asarray(self.seen(years) - earlier)

    def repaired(self, years: _Floats) -> _Floats:
        """So many years after a repair. Blades that have worn will do so at the same rate again."""
        is_worn = self.seen(NOW)[:, 0] > 0
        traits = np.where(is_worn, self.fresh.with_rates_of(self.present).traits, self.fresh.traits)
        return np.asarray(Paths(traits).losses(self.blades.exposure * years), float)

    @property
    def _first_age(self) -> _Floats:
        return np.asarray(self.present.first_age[:, None] * (not self.blades.repairs))


def summarise(draws: _Floats) -> _Floats:
    """Rows for the mean and the ends of the 90 % interval, of each column."""
    ends = np.quantile(draws, [INTERVAL_TAIL, INTERVAL_UPPER_QUANTILE], axis=0)
    return np.array([np.clip(draws.mean(axis=0), *ends), *ends])
