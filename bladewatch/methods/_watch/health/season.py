"""A turbine against its neighbours over a stretch of weeks, with the noise known at its start."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg, ndimage
from bladewatch.methods._weekly.drift import FREE_PCT, Drift, learn_noise
from bladewatch.methods._weekly.turbine_model import OWN_CURVE, POWER, STATES
from bladewatch.methods._weekly.vintages import SPELLS, slow_part

_Floats = NDArray[np.float64]

# A judgement: in fewer weeks, a pair's level and scatter are not known.
MIN_WEEKS = 8
# La Haute Borne and Kelmarsh: a lone turbine's curve moves with the weather and the season.
_ALONE = Drift(1.2, 8, 1.2)
# La Haute Borne: one turbine's curve has a season of its own. It takes a year to learn.
_LEAST_SEASON_PCT = 0.35
# A judgement: a week is cut back to this many errors from the median of the five around it.
_WILD_SIGMAS, _NEAR_WEEKS = 2.0, 5


@dataclass(frozen=True)
class View:
    """One view of a turbine less each neighbour, as a weighted mean.

    Attributes:
        shares: Of each neighbour (a row) in each week. They add up to 1, or to 0 without data.
        values: The mean, with each pair's level taken off.
        scatter: Its weekly standard deviation.
        drift: Its slow noise, in a week with all neighbours.
        slow: For each two weeks, what multiplies the covariance of one turbine's drift.
    """

    shares: _Floats
    values: _Floats
    scatter: _Floats
    drift: Drift
    slow: _Floats

    @classmethod
    def learn(
        cls, view: int, values: _Floats, weights: _Floats, steady: _Floats, known: int
    ) -> "View | None":
        """`steady` is `values` without the changes found so far. It learns from `known` weeks."""
        serves = np.isfinite(values[:, :known]).sum(axis=1) >= MIN_WEEKS
        is_alone = len(values) == 1
        if serves.sum() < 2 - is_alone:
            return None
        values, weights, steady = (
            np.where(serves[:, None], a, np.nan) for a in (values, weights, steady)
        )
        times = np.arange(0.5 - known, 0, dtype=np.float64)
        usual = _ALONE if is_alone else STATES["wind" if view == POWER else "anemometer"].drift
        if known >= WHOLE_WEEKS_PER_YEAR:
            usual = replace(usual, season_pct=max(usual.season_pct, _LEAST_SEASON_PCT))
        others = STATES["efficiency"].drift.covariance(times) + SPELLS.covariance(times)
        noise = learn_noise(steady[:, :known], weights[:, :known], times, usual, others)
        weekly = np.c_[noise.weekly, noise.foreseen(weights[:, known:])]
        is_seen = np.isfinite(values)
        # Beside a single neighbour, either could have changed.
        is_seen &= is_seen.sum(axis=0) >= 2 - is_alone
        shares = np.where(is_seen, noise.pair_factors[:, None] ** -2.0, 0)
        shares /= np.where(is_seen.any(axis=0), shares.sum(axis=0), 1)
        levels = np.nansum(steady[:, :known], axis=1) / np.isfinite(steady[:, :known]).sum(1).clip(
            1
        )
        # As in the verdict's model: all pairs hold the turbine's part, and each its neighbour's.
        twice, weekly = 1 + np.eye(len(values)), np.nan_to_num(weekly)
        factors = noise.pair_factors ** (view == POWER)
        shared = twice[..., None] * np.minimum(weekly[:, None], weekly) ** 2
        return cls(
            shares,
            (shares * np.nan_to_num(values - levels[:, None])).sum(axis=0),
            np.sqrt(np.einsum("aw,abw,bw->w", shares, shared, shares)),
            noise.drift,
            shares.T @ (twice * np.minimum.outer(factors, factors) ** 2) @ shares,
        )

    @property
    def usual_drift(self) -> Drift:
        factor = float(np.median(self.slow.diagonal()[self.scatter > 0])) ** 0.5
        sizes = {name: factor * getattr(self.drift, name) for name in ("size_pct", "season_pct")}
        return replace(self.drift, **sizes)


class Season:
    """Its rows are the weeks and views that have a value, in order of time. So the first rows of
    anything whitened rest on the first weeks alone."""

    def __init__(self, views: dict[int, View], new_sensors: NDArray[np.int64]) -> None:
        self.views, count = views, len(next(iter(views.values())).values)
        self.scatter = np.array(
            [views[v].scatter if v in views else np.zeros(count) for v in (0, 1)]
        )
        self.week, self.view = np.nonzero(self.scatter.T > 0)
        times = np.arange(count, dtype=float)
        spread = np.zeros(len(self.week))
        covariance = np.diag(self.scatter[self.view, self.week] ** 2)
        for view, own in views.items():
            rows = np.flatnonzero(self.view == view)
            weeks = self.week[rows]
            spans = np.searchsorted(new_sensors, weeks, "right") * (view == OWN_CURVE)
            drift = own.drift.covariance(times) + SPELLS.covariance(times)
            drift += slow_part(own.drift).covariance(times)
            slow = (drift * own.slow)[np.ix_(weeks, weeks)]
            covariance[np.ix_(rows, rows)] += slow + FREE_PCT**2 * (spans[:, None] == spans)
            spread[rows] = np.sqrt(1 + (own.shares[:, weeks] ** 2).sum(axis=0))
        efficiency = STATES["efficiency"].drift.covariance(times)[np.ix_(self.week, self.week)]
        root = linalg.cholesky(covariance + efficiency * np.outer(spread, spread), lower=True)
        self.whitener = linalg.lapack.dtrtri(root, lower=True)[0]

    def row_count(self, week: int) -> int:
        return int(np.searchsorted(self.week, week, "right"))

    def series(self, theirs: _Floats) -> _Floats:
        """By view and week. `theirs` is what the neighbours' changes did, by neighbour too."""
        series = np.full(self.scatter.shape, np.nan)
        for view, own in self.views.items():
            series[view] = own.values + (own.shares * theirs[:, view]).sum(axis=0)
        return np.where(self.scatter > 0, series, np.nan)

    def tamed(self, residuals: _Floats, count: int) -> _Floats:
        """The first rows, with wild weeks cut back."""
        views, weeks = self.view[:count], self.week[:count]
        rows, reach = residuals[views, weeks], _WILD_SIGMAS * self.scatter[views, weeks]
        for own in (views == view for view in self.views):
            near = ndimage.median_filter(rows[own], _NEAR_WEEKS, mode="mirror")
            rows[own] = np.clip(rows[own], near - reach[own], near + reach[own])
        return np.asarray(rows)
