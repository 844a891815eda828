"""A view of the weekly model, for the fits that date and size a change with hindsight."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._weekly.drift import FREE_PCT, Drift, wildness
from bladewatch.methods._weekly.turbine_model import STATES
from bladewatch.methods._weekly.vintages import SPELLS, slow_part
from bladewatch.methods._weekly.weekly_noise import WeeklyNoise, WeeklySeries

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class ModelledSeries(WeeklySeries):
    """It brings the noise that the model learnt, so none is fitted to it."""

    scatter: _Floats = field(kw_only=True)
    drift: Drift = field(kw_only=True)

    @property
    def noise(self) -> WeeklyNoise:
        return WeeklyNoise(float(np.nanmedian(self.scatter)), self.drift.size_pct)

    def whitener(self, noise: WeeklyNoise) -> _Floats:
        times = self.weeks.astype(float)
        scatter = self.scatter * wildness(self.values[None], self.scatter[None])[0]
        span = np.searchsorted(sorted(self.restarts), self.weeks, side="right")
        covariance = self.drift.covariance(times) + STATES["efficiency"].drift.covariance(times)
        covariance += SPELLS.covariance(times) + slow_part(self.drift).covariance(times)
        covariance += np.diag(scatter[self.weeks] ** 2) + FREE_PCT**2 * (span[:, None] == span)
        return np.asarray(linalg.cholesky(covariance, lower=True, check_finite=False))
