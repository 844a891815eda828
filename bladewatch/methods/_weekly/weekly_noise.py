"""How a weekly residual wanders when nothing changes, learnt from its past."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR, WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._statistics.normal import MAD_PER_SIGMA, MEDIAN_SQUARE_PER_VARIANCE

_Floats = NDArray[np.float64]
_Evidence = tuple[_Floats, _Floats, int]

# A judgement: fewer weeks give no spread to set limits by. Two of them may go to setting levels.
MIN_WEEKS = 10
_MIN_TOLD_WEEKS = MIN_WEEKS - 2

# How long each part takes to fade to 1/e. Judgements: sensors and terrain drift over seasons, and
# dirt lasts until heavy rain.
_DRIFT_WEEKS, _SOILING_WEEKS = 35, 6
# Judgements: the share of the weekly variance that is weather, which more records do not average
# away, and how much of that carries over into the next week.
_WEATHER_SHARE, _WEATHER_CORRELATION = 0.7, 0.3
# Standard deviations that stand for "unknown", in units of the weekly noise. Judgements: wide
# enough for the data to decide, except that neighbours leave little of a season.
_FREE_LEVEL, _FREE_SEASON, _SMALL_SEASON, _LOAD_EFFECT = 300, 4, 0.5, 8
# A judgement: about a turbine's capacity factor, so that the level is that of a usual week.
_USUAL_LOAD = 0.3
# Over the yearly wave's. A judgement: a season is mostly one wave, but need not be even.
_HALF_YEARLY_VARIANCE = 0.1
# Places among the parts.
_LEVEL, _SEASON = slice(3, 5), slice(5, 9)

# Drift and soiling over the weekly noise, as tried. A judgement: from next to none to several times
# the noise, in few enough steps to filter all at once.
_RATIOS = np.array([*product((0, 0.4, 0.9, 1.7, 3), np.geomspace(0.25, 6, 11))])[:, ::-1]
# The drift's ratio is log-normal beforehand. Tuned on the simulated farm, whose drift is in turn
# set by La Haute Borne's.
_USUAL_DRIFT_RATIO, _DRIFT_LOG_SPREAD = 1.2, 0.6
_LOG_PRIOR = -0.5 * (np.log(_RATIOS[:, 0] / _USUAL_DRIFT_RATIO) / _DRIFT_LOG_SPREAD) ** 2
# Judgements: neighbours share their weather, so each one's likelihood counts half, and their weekly
# noise counts as this many weeks of the turbine's own.
_NEIGHBOUR_DISCOUNT = 2
_NEIGHBOURS_WORTH_WEEKS = 40

# The customary three sigma, and the variance that a normal distribution keeps when clipped there.
_CLIP_SIGMAS, _CLIPPED_VARIANCE = 3, 0.995
# A judgement: started from the median, the clipped variance settles within a few rounds.
_CLIPPING_ROUNDS = 4
# A judgement: normal noise leaps this far less than once in a thousand years of weeks.
_JUMP_SIGMAS = 4.5
# Of a von Mises kernel over the year. A judgement: about a month either way, which is narrow enough
# to tell winter from autumn.
_UNREST_CONCENTRATION = 4
# A judgement: each time of year starts with this many usual weeks, so one wild week counts little.
_UNREST_PRIOR_WEEKS = MIN_WEEKS


@dataclass(frozen=True)
class WeeklyNoise:
    """
    Attributes:
        weekly: The standard deviation of the part that is new each week.
        drift: That of the part that wanders over months.
        soiling: That of the part that comes with dirty blades, at a soiling index of 1.
        unrest: What the weekly variance is multiplied by in each week. Ice, for one, makes a site
            noisier in winter.
    """

    weekly: float
    drift: float
    soiling: float = 0
    unrest: _Floats | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class WeeklySeries:
    """A residual in consecutive weeks.

    Attributes:
        values: NaN in a week without data.
        coverage: The week's data, over a usual week's.
        load: The week's mean power over rated. A curve that changed its shape leaves a residual
            that follows it.
        soiling_index: How much the weather lets dirt gather on blades, if that moves the signal.
        is_relative: Whether the neighbours' weather and season have been taken off.
        restarts: Weeks in which the level is known to be set anew, as by a new sensor.
        least_noise: The weekly noise is never taken as less. The default only keeps it from zero.
    """

    values: _Floats
    coverage: _Floats
    load: _Floats
    soiling_index: _Floats | None = None
    is_relative: bool = False
    restarts: tuple[int, ...] = ()
    least_noise: float = 1e-3

    @cached_property
    def weeks(self) -> NDArray[np.int64]:
        """Those that have a value."""
        return np.flatnonzero(np.isfinite(self.values))

    def between(self, first: int, end: int) -> "WeeklySeries":
        """The same weeks, with values only from `first` to before `end`."""
        values = np.full_like(self.values, np.nan)
        values[first:end] = self.values[first:end]
        return replace(self, values=values)

    def whitener(self, noise: WeeklyNoise) -> _Floats:
        """The lower Cholesky factor of the covariance of `weeks`. Solving with it gives each week's
        surprise, in standard deviations, from earlier weeks alone."""
        weeks, lags = self.weeks, np.arange(len(self.values))
        apart = np.abs(weeks[:, None] - weeks)
        loadings, memories = self._parts()
        weather = (_WEATHER_SHARE * memories[0] ** lags)[apart] + np.diag(self._fresh_variances)
        if noise.unrest is not None:
            weather *= np.sqrt(np.outer(noise.unrest[weeks], noise.unrest[weeks]))
        span = np.searchsorted(sorted(self.restarts), weeks, side="right")
        dirt, level, season = (loadings[:, part] for part in (slice(2, 3), _LEVEL, _SEASON))
        steady = season @ season.T + (span[:, None] == span) * (level @ level.T)
        covariance = (
            noise.weekly**2 * (weather + steady)
            + noise.drift**2 * (memories[1] ** lags)[apart]
            + noise.soiling**2 * (memories[2] ** lags)[apart] * (dirt @ dirt.T)
        )
        root: _Floats = linalg.cholesky(covariance, lower=True, check_finite=False)
        return root

    @property
    def _fresh_variances(self) -> _Floats:
        return (1 - _WEATHER_SHARE) / self.coverage[self.weeks]

    def _parts(self) -> tuple[_Floats, _Floats]:
        """How much each week feels each part, and how much of a part is left after a week. The
        parts are weather, drift, soiling, the level, its change with load, and four of season."""
        weeks = self.weeks
        ones, angle = np.ones(len(weeks)), 2 * np.pi * weeks / WEEKS_PER_YEAR
        season = _SMALL_SEASON if self.is_relative else _FREE_SEASON
        loadings = [
            np.sqrt(_WEATHER_SHARE) * ones,
            ones,
            0 * ones if self.soiling_index is None else self.soiling_index[weeks],
            _FREE_LEVEL * ones,
            _LOAD_EFFECT * (self.load[weeks] - _USUAL_LOAD),
            *(season * wave(angle) for wave in (np.cos, np.sin)),
            *(
                season * np.sqrt(_HALF_YEARLY_VARIANCE) * wave(2 * angle)
                for wave in (np.cos, np.sin)
            ),
        ]
        fading = [_WEATHER_CORRELATION, np.exp(-1 / _DRIFT_WEEKS), np.exp(-1 / _SOILING_WEEKS)]
        return np.column_stack(loadings), np.array([*fading, 1, 1, 1, 1, 1, 1])

    @cached_property
    def _surprises(self) -> tuple[_Floats, _Floats]:
        """For each row of `_RATIOS`: each week's surprise, and its log scale.

        A Kalman filter gives what `whitener` would, for all rows at once and in linear time.
        """
        loadings, memories = self._parts()
        ratios = _RATIOS * [1, self.soiling_index is not None]
        ratios, row_of = np.unique(ratios, axis=0, return_inverse=True)
        sizes = np.ones((len(ratios), len(memories)))
        sizes[:, 1:3] = ratios
        kept = memories ** np.diff(self.weeks, prepend=self.weeks[0])[:, None]
        span = np.searchsorted(sorted({*self.restarts, *self._jumps()}), self.weeks, side="right")
        kept[np.diff(span, prepend=span[0]) > 0, _LEVEL] = 0
        kept_together = kept[:, :, None] * kept[:, None, :]

        # Each part has a variance of 1. `learnt` is by how much the past has lowered that.
        state, learnt = np.zeros(sizes.shape), np.zeros((*sizes.shape, len(memories)))
        errors, variances = np.empty((2, len(self.weeks), len(ratios)))
        weeks = zip(self.values[self.weeks], self._fresh_variances, strict=True)
        for week, (value, fresh) in enumerate(weeks):
            state *= kept[week]
            learnt *= kept_together[week]
            felt = sizes * loadings[week]
            shared = felt - np.einsum("rij,rj->ri", learnt, felt)
            variances[week] = np.einsum("ri,ri->r", shared, felt) + fresh
            errors[week] = value - np.einsum("ri,ri->r", state, felt)
            gain = shared / variances[week, :, None]
            state += gain * errors[week, :, None]
            learnt += gain[:, :, None] * shared[:, None, :]
        return (errors / np.sqrt(variances)).T[row_of], np.log(variances).T[row_of] / 2

    def _jumps(self) -> list[int]:
        """Weeks that leap far from the one before. A leap is a change, and no part of the noise."""
        moves = pd.Series(np.abs(np.diff(self.values[self.weeks])))
        usual = np.maximum(moves.expanding(MIN_WEEKS).median() / MAD_PER_SIGMA, self.least_noise)
        return [*self.weeks[1:][np.asarray(moves > _JUMP_SIGMAS * usual)]]

    @cached_property
    def _evidence_by_end(self) -> dict[int, _Evidence | None]:
        """Each neighbour of a turbine asks for the same."""
        return {}

    def _evidence(self, end: int) -> _Evidence | None:
        if end not in self._evidence_by_end:
            self._evidence_by_end[end] = self._weigh(end)
        return self._evidence_by_end[end]

    def _weigh(self, end: int) -> _Evidence | None:
        """For each ratio: the weekly noise and its log likelihood. Then the number of weeks."""
        if (self.weeks < end).sum() < MIN_WEEKS:
            return None
        surprises, log_scales = self._surprises
        # The first week of a level only sets it.
        told = (self.weeks < end) & (log_scales[0] < np.log(_FREE_LEVEL / 2))
        squares = surprises[:, told] ** 2
        if told.sum() < _MIN_TOLD_WEEKS:
            return None
        # Clipped, so that a real step in the past does not widen the limits for ever.
        variance = np.maximum(
            np.median(squares, axis=1) / MEDIAN_SQUARE_PER_VARIANCE, self.least_noise**2
        )
        for _ in range(_CLIPPING_ROUNDS):
            clipped = np.minimum(squares, _CLIP_SIGMAS**2 * variance[:, None])
            variance = np.maximum(clipped.mean(axis=1) / _CLIPPED_VARIANCE, self.least_noise**2)
        likelihood = -log_scales[:, told].sum(axis=1) - told.sum() * np.log(variance) / 2
        likelihood -= clipped.sum(axis=1) / variance / 2
        return np.sqrt(variance), likelihood, int(told.sum())


def fit_weekly_noise(
    own: WeeklySeries, others: Sequence[WeeklySeries] = (), end: int | None = None
) -> WeeklyNoise | None:
    """The noise of `own` in the weeks before `end`, or None if they are too few.

    One turbine's year says little about drift and soiling. Their ratios to the weekly noise are
    learnt with the same signal of `others`, and the weekly noise is drawn towards theirs.
    """
    end = len(own.values) if end is None else end
    if (mine := own._evidence(end)) is None:
        return None
    theirs = [found for other in others if (found := other._evidence(end))]
    log_posterior = _LOG_PRIOR + mine[1] + sum(found[1] for found in theirs) / _NEIGHBOUR_DISCOUNT
    posterior = np.exp(log_posterior - log_posterior.max())
    log_weekly = np.log(mine[0])
    if theirs:
        usual = np.median([np.log(found[0]) for found in theirs], axis=0)
        # As far as chance explains the gap: a turbine that is plainly noisier keeps its own.
        chance = 1 / np.sqrt(2 * mine[2])
        log_weekly = log_weekly + np.clip(
            (usual - log_weekly) * _NEIGHBOURS_WORTH_WEEKS / (_NEIGHBOURS_WORTH_WEEKS + mine[2]),
            -chance,
            chance,
        )
    variance = np.exp(2 * log_weekly) * posterior / posterior.sum()
    weekly, drift, soiling = np.sqrt([variance.sum(), *(variance @ _RATIOS**2)]).tolist()
    unrest = _unrest(np.array([each.values[:end] for each in (own, *others)]), len(own.values))
    return WeeklyNoise(weekly, drift, soiling * (own.soiling_index is not None), unrest)


def _unrest(past: _Floats, week_count: int) -> _Floats:
    """How large week-to-week moves have been at each week's time of year, against usual."""
    squares = np.diff(past) ** 2
    weeks = np.nonzero(np.isfinite(squares))[1]
    squares = squares[np.isfinite(squares)]
    if len(squares) == 0 or not (typical := np.median(squares) / MEDIAN_SQUARE_PER_VARIANCE) > 0:
        return np.ones(week_count)
    squares = np.minimum(squares, _CLIP_SIGMAS**2 * typical)
    sums, counts = (np.bincount(weeks, each, week_count) for each in (squares, None))
    nearness = _nearness(week_count)
    by_week = (nearness @ sums / squares.mean() + _UNREST_PRIOR_WEEKS) / (
        nearness @ counts + _UNREST_PRIOR_WEEKS
    )
    unrest: _Floats = np.interp(
        range(week_count), range(WHOLE_WEEKS_PER_YEAR), by_week, period=WEEKS_PER_YEAR
    )
    return unrest


@lru_cache(maxsize=1)
def _nearness(week_count: int) -> _Floats:
    """Of each time of year, a row, to the move that follows each week."""
    weeks = np.arange(week_count) + 0.5
    turns = (np.arange(WHOLE_WEEKS_PER_YEAR)[:, None] - weeks) / WEEKS_PER_YEAR
    return np.asarray(np.exp(_UNREST_CONCENTRATION * (np.cos(2 * np.pi * turns) - 1)))
