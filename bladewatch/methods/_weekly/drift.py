"""How much one view of a turbine scatters and drifts on this farm, learnt from its weeks."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.normal import MEDIAN_GAP_PER_SIGMA

_Floats = NDArray[np.float64]

# The sizes that are tried, in standard deviations of their logarithm's prior.
_GRID = np.linspace(-3, 3, 13)
# Their variances over the usual, for the weekly noise, the drift and the season. Judgements: the
# gaps between weeks give the first to a quarter, and nineteen farms in twenty drift by between a
# third of the usual and three times it. Seasons differ more, since not every farm knows its shear.
_VARIANCES = np.exp(2 * np.outer([0.25, 0.55, 0.7], _GRID))
# A judgement: half of a usual week's variance is weather, which more hours do not average away.
_WEATHER_SHARE = 0.5
# Judgements: a week is wild against the median of the seven around it, with Student's tails.
_NEAR_WEEKS, _TAIL_FREEDOM = 7, 4
# In per cent. A judgement: a view that is steadier than this owes it to rounding or to a copy.
_LEAST_WEEKLY = 0.1
# A judgement: a pair starts with this many weeks of the other pairs' noise.
_PRIOR_WEEKS = 26
# A level or a step that the weeks alone decide, in per cent.
FREE_PCT = 100


@dataclass(frozen=True)
class Drift:
    """One hidden state of one turbine: the standard deviation of its drift, the weeks in which that
    fades to 1/e, and the standard deviation of a wave that comes back each year."""

    size_pct: float
    weeks: float
    season_pct: float = 0

    def fading(self, times: _Floats) -> _Floats:
        return np.asarray(self.size_pct**2 * np.exp(-np.abs(times[:, None] - times) / self.weeks))

    def waves(self, times: _Floats) -> _Floats:
        angles = 2 * np.pi * times / WEEKS_PER_YEAR
        return np.asarray(self.season_pct * np.c_[np.cos(angles), np.sin(angles)])

    def covariance(self, times: _Floats) -> _Floats:
        waves = self.waves(times)
        return np.asarray(self.fading(times) + waves @ waves.T)


@dataclass(frozen=True)
class ViewNoise:
    """
    Attributes:
        weekly: A turbine's standard deviation in each pair (a row) and week.
        pair_factors: How much noisier each pair is than usual.
        drift: With the sizes that were learnt.
        prior_share: How much of the doubt about the drift's size the weeks left, from 0 to 1.
        usual: For each pair, the standard deviation and the weight of a usual week.
    """

    weekly: _Floats
    pair_factors: _Floats
    drift: Drift
    prior_share: float
    usual: _Floats

    def foreseen(self, weights: _Floats) -> _Floats:
        """`weekly` for later weeks, by their weights."""
        return np.asarray(self.usual[0, :, None] * _thinness(weights, self.usual[1, :, None]))


def learn_noise(
    values: _Floats, weights: _Floats, times: _Floats, usual: Drift, known: _Floats
) -> ViewNoise:
    """From a row of weeks per reference, NaN where missing. The turbine may step at time 0.

    `usual` is the state that only this view sees, and `known` the covariance of the rest. The sizes
    are root mean squares over what the weeks allow, not best guesses.
    """
    scatter, pair_factors = _scatter(values, weights, times > 0)
    rows = np.flatnonzero(np.isfinite(values).any(axis=1))
    # The references do not step against each other, so they show a season that a step would hide.
    sides = np.c_[times > 0, times < 0]
    series = [(values[rows[0]], scatter[rows[0]], sides[:, sides.any(axis=0)])]
    series += [
        (values[a] - values[b], np.hypot(scatter[a], scatter[b]) / np.sqrt(2), np.c_[times * 0 + 1])
        for a, b in pairwise(rows)
    ]
    likelihood = np.sum([_likelihood(*each, times, usual, known) for each in series], axis=0)
    # Each series shares a turbine with the next, and so half of its variance.
    worth = 2 * len(rows) / (3 * len(rows) - 1)
    log_posterior = worth * likelihood - np.sum(np.square(np.meshgrid(*[_GRID] * 3)), axis=0) / 2
    posterior = np.exp(log_posterior - log_posterior.max())
    margins = [posterior.sum(axis=axes) / posterior.sum() for axes in ((1, 2), (0, 2), (0, 1))]
    weekly, drift, season = np.sqrt(np.sum(margins * _VARIANCES, axis=1))
    return ViewNoise(
        weekly=scatter * weekly,
        pair_factors=pair_factors,
        drift=Drift(usual.size_pct * drift, usual.weeks, usual.season_pct * season),
        prior_share=min(float(margins[1] @ _GRID**2 - (margins[1] @ _GRID) ** 2), 1),
        usual=np.array([weekly * _median(scatter), _median(weights)]),
    )


def _likelihood(
    values: _Floats, scatter: _Floats, levels: _Floats, times: _Floats, usual: Drift, known: _Floats
) -> _Floats:
    """The logarithm, for each size of the weekly noise, the drift and the season."""
    seen = np.isfinite(values)
    if seen.sum() <= levels.shape[1]:
        return np.zeros((len(_GRID),) * 3)
    unit, times = np.sqrt(2) * scatter[seen, None], times[seen]
    # Contrasts that no level can move, turned so that the drift leaves them independent.
    basis = np.linalg.svd(levels[seen] / unit)[0][:, levels.shape[1] :] / unit
    spread, turn = np.linalg.eigh(2 * basis.T @ usual.fading(times) @ basis)
    basis = basis @ turn
    rest = 2 * np.einsum("ij,ij->j", basis, known[np.ix_(seen, seen)] @ basis)
    variance = _VARIANCES[0, :, None, None] + _VARIANCES[1, :, None] * spread + rest
    contrasts, waves = values[seen] @ basis, np.sqrt(2) * basis.T @ usual.waves(times)
    # The season has only two degrees of freedom, so Woodbury's identity adds it cheaply.
    precision, (cosine, sine), seasons = 1 / variance, waves.T, _VARIANCES[2]
    products = [contrasts * cosine, contrasts * sine, cosine**2, sine**2, cosine * sine]
    x, y, xx, yy, xy = (precision @ each[:, None] for each in products)
    xx, yy, xy = 1 + seasons * xx, 1 + seasons * yy, seasons * xy
    determinant = xx * yy - xy**2
    explained = seasons * (yy * x**2 - 2 * xy * x * y + xx * y**2) / determinant
    plain = np.log(variance).sum(axis=2, keepdims=True) + precision @ contrasts[:, None] ** 2
    return np.asarray(explained - plain - np.log(determinant)) / 2


def _scatter(
    values: _Floats, weights: _Floats, is_after: NDArray[np.bool_]
) -> tuple[_Floats, _Floats]:
    """A first figure for each week's noise, from the gaps between weeks, and each pair's factor."""
    thinness = _thinness(weights, _median(weights)[:, None])
    gaps = np.abs(np.diff(values)) / np.sqrt((thinness[:, 1:] ** 2 + thinness[:, :-1] ** 2) / 2)
    gaps[:, np.diff(is_after)] = np.nan
    typical = np.maximum(_median(gaps) / MEDIAN_GAP_PER_SIGMA, _LEAST_WEEKLY)
    of_all = np.nan_to_num(_median(typical), nan=FREE_PCT)
    counts = np.isfinite(gaps).sum(axis=1)
    pair_factors = np.nan_to_num(typical / of_all, nan=1) ** (counts / (counts + _PRIOR_WEEKS))
    scatter = of_all * pair_factors[:, None] * thinness
    for side in (side for side in (~is_after, is_after) if side.any()):
        scatter[:, side] *= wildness(values[:, side], scatter[:, side])
    return scatter / np.sqrt(2), pair_factors


def wildness(values: _Floats, scatter: _Floats) -> _Floats:
    """What multiplies the scatter of a week that lies far from those around it in its row."""
    padded = np.pad(values, ((0, 0), (_NEAR_WEEKS // 2,) * 2), constant_values=np.nan)
    apart = (values - _median(sliding_window_view(padded, _NEAR_WEEKS, 1))) / scatter
    return np.asarray(np.sqrt(np.maximum((_TAIL_FREEDOM + apart**2) / (_TAIL_FREEDOM + 1), 1)))


def _thinness(weights: _Floats, usual: _Floats) -> _Floats:
    return np.asarray(np.sqrt(_WEATHER_SHARE + (1 - _WEATHER_SHARE) * usual / weights))


def _median(values: _Floats) -> _Floats:
    """Along the last axis, of what is not NaN. Unlike numpy's, it is silent where all are."""
    ordered, counts = np.sort(values), np.isfinite(values).sum(axis=-1, keepdims=True)
    middle = np.concatenate([(counts - 1) // 2, counts // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, -1).mean(axis=-1))
