"""How much one view of a turbine scatters and drifts on this farm, learnt from its weeks."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.normal import MEDIAN_GAP_PER_SIGMA

_Floats = NDArray[np.float64]

# The sizes that are tried, in standard deviations of their logarithm's prior.
_GRID = np.linspace(-3, 3, 19)
# Judgements: the gaps between weeks give the weekly noise to a quarter, and nineteen farms in
# twenty drift by between a third of the usual and three times it.
_WEEKLY_LOG_SPREAD, _DRIFT_LOG_SPREAD = 0.25, 0.55
# A judgement: half of a usual week's variance is weather, which more hours do not average away.
_WEATHER_SHARE = 0.5
# Judgements: a week is wild against the median of the seven around it, with Student's tails.
_NEAR_WEEKS, _TAIL_FREEDOM = 7, 4
# In per cent. A judgement: a view that is steadier than this owes it to rounding or to a copy.
_LEAST_WEEKLY = 0.1
# A judgement: a pair starts with this many weeks of the other pairs' noise.
_PRIOR_WEEKS = 26
# A level or a step that the weeks alone decide, in per cent.
_FREE = 100


@dataclass(frozen=True)
class Drift:
    """One hidden state of one turbine: its standard deviation in per cent of power below rated, the
    weeks in which it fades to 1/e, and the share of its variance that comes back each year."""

    size_pct: float
    weeks: float
    seasonal_share: float = 0

    def covariance(self, times: _Floats) -> _Floats:
        apart = np.abs(times[:, None] - times)
        fading, season = np.exp(-apart / self.weeks), np.cos(2 * np.pi * apart / WEEKS_PER_YEAR)
        return np.asarray(self.size_pct**2 * (fading + self.seasonal_share * (season - fading)))


@dataclass(frozen=True)
class ViewNoise:
    """
    Attributes:
        weekly: A turbine's standard deviation in each pair (a row) and week.
        pair_factors: How much noisier each pair is than usual.
        drift_factor: The drift's size over the usual one.
        prior_share: How much of the doubt about that factor the weeks left, from 0 to 1.
    """

    weekly: _Floats
    pair_factors: _Floats
    drift_factor: float
    prior_share: float


def learn_noise(
    values: _Floats, weights: _Floats, is_after: NDArray[np.bool_], drift: _Floats, known: _Floats
) -> ViewNoise:
    """From a row of weeks per pair, NaN where missing, which may step where `is_after` begins.

    `drift` is the covariance of the state that only this view sees, at its usual size, and `known`
    that of the rest. The sizes are root mean squares over what the weeks allow, not best guesses.
    """
    scatter, pair_factors = _scatter(values, weights, is_after)
    rows = [row for row in range(len(values)) if np.isfinite(values[row]).any()]
    weekly, factor = np.exp(_WEEKLY_LOG_SPREAD * _GRID), np.exp(_DRIFT_LOG_SPREAD * _GRID)
    sizes = weekly[:, None, None] ** 2, factor[:, None] ** 2
    likelihood = np.zeros((len(_GRID), len(_GRID)))
    for row in rows:
        seen = np.isfinite(values[row])
        unit = np.sqrt(2) * scatter[row, seen]
        levels = np.c_[is_after[seen], ~is_after[seen]] / unit[:, None]
        # Contrasts that no level or step can move.
        basis = np.linalg.svd(levels)[0][:, 2:] / unit[:, None]
        spread, turn = np.linalg.eigh(2 * basis.T @ drift[np.ix_(seen, seen)] @ basis)
        basis = basis @ turn
        rest = 2 * np.einsum("ij,ij->j", basis, known[np.ix_(seen, seen)] @ basis)
        variance = sizes[0] + sizes[1] * spread + rest
        squares = (values[row, seen] @ basis) ** 2
        likelihood -= (np.log(variance) + squares / variance).sum(axis=2) / 2
    # The pairs share one turbine, and so half of their variance.
    worth = 4 / (len(rows) + 3)
    log_posterior = worth * likelihood - (_GRID[:, None] ** 2 + _GRID**2) / 2
    posterior = np.exp(log_posterior - log_posterior.max())
    of_weekly, of_drift = (posterior.sum(axis=axis) / posterior.sum() for axis in (1, 0))
    return ViewNoise(
        weekly=scatter * np.sqrt(of_weekly @ weekly**2),
        pair_factors=pair_factors,
        drift_factor=float(np.sqrt(of_drift @ factor**2)),
        prior_share=min(float(of_drift @ _GRID**2 - (of_drift @ _GRID) ** 2), 1),
    )


def _scatter(
    values: _Floats, weights: _Floats, is_after: NDArray[np.bool_]
) -> tuple[_Floats, _Floats]:
    """A first figure for each week's noise, from the gaps between weeks, and each pair's factor."""
    usual = _median(weights)[:, None]
    thinness = np.sqrt(_WEATHER_SHARE + (1 - _WEATHER_SHARE) * usual / weights)
    gaps = np.abs(np.diff(values)) / np.sqrt((thinness[:, 1:] ** 2 + thinness[:, :-1] ** 2) / 2)
    gaps[:, np.diff(is_after)] = np.nan
    typical = np.maximum(_median(gaps) / MEDIAN_GAP_PER_SIGMA, _LEAST_WEEKLY)
    of_all = np.nan_to_num(_median(typical), nan=_FREE)
    counts = np.isfinite(gaps).sum(axis=1)
    pair_factors = np.nan_to_num(typical / of_all, nan=1) ** (counts / (counts + _PRIOR_WEEKS))
    scatter = of_all * pair_factors[:, None] * thinness
    margins = (0, 0), (_NEAR_WEEKS // 2,) * 2
    padded = (np.pad(values[:, s], margins, constant_values=np.nan) for s in (~is_after, is_after))
    near = np.hstack([_median(sliding_window_view(each, _NEAR_WEEKS, 1)) for each in padded])
    wildness = (values - near) / scatter
    scatter *= np.sqrt(np.maximum((_TAIL_FREEDOM + wildness**2) / (_TAIL_FREEDOM + 1), 1))
    return scatter / np.sqrt(2), pair_factors


def _median(values: _Floats) -> _Floats:
    """Along the last axis, of what is not NaN. Unlike numpy's, it is silent where all are."""
    ordered, counts = np.sort(values), np.isfinite(values).sum(axis=-1, keepdims=True)
    middle = np.concatenate([(counts - 1) // 2, counts // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, -1).mean(axis=-1))
