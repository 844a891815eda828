"""One turbine against another, week by week, with the weather's part in the gap taken off.

The weather's part is learnt only from how hours differ within their weeks. So it takes up nothing
of a change that lasts, and yet removes most of a season, which is the same weather in another mix.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.normal import MAD_PER_SIGMA
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._statistics.splines import NO_KNOTS, TermsByDirection, hats

_Floats = NDArray[np.float64]

# benchmarks/studies/real_verdicts.py measures these values as a whole.

# A judgement: near cut-in a ratio is noise.
_MIN_LOAD = 0.03
# Judgements: one turbine holds rated power, and the other is within a gust of it.
_FULL_LOAD, _NEARLY_FULL_LOAD = 0.97, 0.92
# A judgement: a stopped turbine far off or to one side leaves the hour usable.
_MAX_LIFTED_WAKE = 0.1
# Judgements: a wake needs a knot every 10 degrees, and what the weather does to it one every 30.
_LOAD_KNOTS, _WAKE_KNOTS, _SECTOR_KNOTS = 7, 36, 12
# In hours at a quarter of rated power. A judgement: enough to keep a rare direction solvable.
_RIDGE = 1
_USUAL_LOAD = 0.25
# A judgement: the weather by sector is held back more than the weather as a whole.
_BY_SECTOR_SCALE = 0.5
# The customary three sigma for an input, and Huber's weights from two for a residual.
_CLIP_SIGMAS, _HUBER_SIGMAS = 3, 2
# A judgement: a sector's scatter starts from this many usual hours.
_PRIOR_HOURS = 10
# A judgement: a week with fewer hours has seen too little weather to give a value.
_MIN_WEEK_HOURS = 8
# A judgement: a curve is nearly straight between these, and no sound anemometer is further off.
_WIND_FACTORS = np.array([0.7, 0.9, 0.97, 1, 1.03, 1.1, 1.4])
# The bins of IEC 61400-12-1.
_BIN_MS = 0.5


@dataclass(frozen=True)
class PairHours:
    """The hours in which both turbines ran normally. Arrays of two rows have the turbine first.

    Attributes:
        week: Each hour's week, counted from 0.
        loads: Power over rated power.
        part_loads: The part of that on which blades act.
        winds_ms: By the nacelle anemometers, and NaN where there is none.
        direction_deg: Not from the turbine's own vane. Zero throughout if there is none.
        weather: A row per input that changes within days, NaN where it is not known.
        lifted_wake: The most wake that either is spared because a neighbour stands.
        weight: From 0 to 1, for hours that are less to be trusted.
    """

    week: NDArray[np.int64]
    loads: _Floats
    part_loads: _Floats
    winds_ms: _Floats
    direction_deg: _Floats
    weather: _Floats
    lifted_wake: _Floats
    weight: _Floats

    def only(self, kept: NDArray[np.bool_]) -> "PairHours":
        return PairHours(*(getattr(self, each.name)[..., kept] for each in fields(self)))


def is_full_load(loads: _Floats) -> NDArray[np.bool_]:
    """Such hours are left out of the weeks. `loads` has a row for each turbine."""
    return np.asarray((loads.max(axis=0) > _FULL_LOAD) & (loads.min(axis=0) > _NEARLY_FULL_LOAD))


def power_curve_at(winds_ms: _Floats, loads: _Floats, factor: float = 1) -> _Floats:
    """The binned curve of the hours that have a load, read at all winds times `factor`."""
    known = np.isfinite(winds_ms + loads)
    if not known.any():
        return np.full(len(winds_ms), np.nan)
    _, bins, counts = np.unique(
        np.round(winds_ms[known] / _BIN_MS), return_inverse=True, return_counts=True
    )
    x, y = (np.bincount(bins, each[known]) / counts for each in (winds_ms, loads))
    return np.asarray(np.interp(factor * winds_ms, x, y))


def wind_shift_pct(
    gap_pct: float, winds_ms: _Floats, loads: _Floats, part_loads: _Floats
) -> float | None:
    """By how much an anemometer must read higher to part the two views by `gap_pct`, on the curve
    of these hours."""
    known = np.isfinite(winds_ms)
    if np.isnan(gap_pct) or not (part := part_loads[known].sum()) > 0:
        return None
    totals = np.array([power_curve_at(winds_ms, loads, f)[known].sum() for f in _WIND_FACTORS])
    gaps = (totals - totals[_WIND_FACTORS == 1]) / part
    return float(100 * np.interp(np.expm1(gap_pct / 100), gaps, _WIND_FACTORS) - 100)


def by_own_curves(hours: PairHours, week_count: int, learnt_weeks: float = np.inf) -> _Floats:
    """How much further above its own power curve the turbine is than the other.

    Returns a row of weekly values, in per cent of power below rated, and a row of their weights.
    Nothing is learnt from the weeks after the first `learnt_weeks`.
    """
    learnt = np.where(hours.week < learnt_weeks, hours.loads, np.nan)
    expected = np.array([*map(power_curve_at, hours.winds_ms, learnt)])
    kept = (expected.min(axis=0) > _MIN_LOAD) & ~is_full_load(hours.loads)
    hours, expected = hours.only(kept), expected[:, kept]
    return _weeks(hours, hours.loads / expected, expected.mean(axis=0), week_count, learnt_weeks)


def by_power(hours: PairHours, week_count: int, learnt_weeks: float = np.inf) -> _Floats:
    """How much more power it makes than the other, in the form of `by_own_curves`."""
    kept = (hours.loads.mean(axis=0) > _MIN_LOAD) & (hours.lifted_wake < _MAX_LIFTED_WAKE)
    hours = hours.only(kept & ~is_full_load(hours.loads))
    return _weeks(hours, hours.loads, hours.loads.mean(axis=0), week_count, learnt_weeks)


def _weeks(
    hours: PairHours, both: _Floats, level: _Floats, week_count: int, learnt_weeks: float
) -> _Floats:
    """An hour counts by its energy, so that a change of any shape adds up to that in energy."""
    if (is_learnt := hours.week < learnt_weeks).sum() < _MIN_WEEK_HOURS:
        return np.full((2, week_count), np.nan)
    gap = 100 * (both[0] - both[1]) / np.maximum(both.mean(axis=0), NEGLIGIBLE)
    reach = (hours.part_loads.sum(axis=0) / hours.loads.sum(axis=0).clip(NEGLIGIBLE)).clip(0, 1)
    terms, week = _terms(hours, level, reach, is_learnt), hours.week
    sector = (hours.direction_deg % 360 * _WAKE_KNOTS // 360).astype(int)
    weight = usual = hours.weight * level / _USUAL_LOAD
    for is_last in (False, True):
        reaching = weight * reach
        sums = terms.sums_by(week, week_count, reaching * is_learnt)
        totals = np.bincount(week, reaching * reach, week_count) + NEGLIGIBLE
        gram = terms.gram(weight * is_learnt) - sums.T @ (sums / totals[:, None])
        pull = terms.sums(weight * is_learnt * gap)
        pull -= sums.T @ (np.bincount(week, reaching * gap, week_count) / totals)
        rest = gap - terms @ np.linalg.solve(gram + _RIDGE * np.eye(len(gram)), pull)
        if not is_last:
            levels = np.bincount(week, reaching * rest, week_count) / totals
            weight = _steady_weight(usual, rest - reach * levels[week], sector, is_learnt)
    weights = np.bincount(week, reaching, week_count)
    values = np.bincount(week, weight * rest, week_count) / (weights + NEGLIGIBLE)
    is_seen = np.bincount(week, hours.weight * reach, week_count) >= _MIN_WEEK_HOURS
    return np.where(is_seen, [values, weights], np.nan)


def _steady_weight(
    usual: _Floats, residual: _Floats, sector: NDArray[np.int64], is_learnt: NDArray[np.bool_]
) -> _Floats:
    """Directions in which wakes scatter the gap count for less, and so do wild hours."""
    squares = usual * residual**2 + NEGLIGIBLE
    sums = np.bincount(sector, squares * is_learnt) + _PRIOR_HOURS * squares[is_learnt].mean()
    variances = (sums / (np.bincount(sector, is_learnt) + _PRIOR_HOURS))[sector]
    steadiness = np.median(variances[is_learnt]) / variances
    sizes = np.sqrt(steadiness * squares)
    limit = _HUBER_SIGMAS * np.median(sizes[is_learnt]) / MAD_PER_SIGMA
    return np.asarray(usual * steadiness * np.minimum(limit / sizes, 1))


def _terms(
    hours: PairHours, level: _Floats, reach: _Floats, is_learnt: NDArray[np.bool_]
) -> TermsByDirection:
    """A curve in load, bent by direction and by the weather."""
    root = np.sqrt(np.minimum(level, 1 - NEGLIGIBLE))
    # A difference in wind fades out towards rated power, a little later than one in efficiency.
    slope = np.sqrt(reach)
    sigmas = np.reshape([_in_sigmas(each, is_learnt) for each in hours.weather], (-1, len(slope)))
    weather = (slope * sigmas).T
    parts = [
        (hats(root * (_LOAD_KNOTS - 1), _LOAD_KNOTS), NO_KNOTS),
        (np.array([slope, slope * (4 * root - 2)]).T, _WAKE_KNOTS),
        (weather, NO_KNOTS),
        (_BY_SECTOR_SCALE * weather, _SECTOR_KNOTS),
    ]
    return TermsByDirection(hours.direction_deg, parts)


def _in_sigmas(values: _Floats, is_learnt: NDArray[np.bool_]) -> _Floats:
    """From the mean of the learnt hours, and zero where that or the value is not known."""
    is_known = np.isfinite(values)
    if not len(learnt := values[is_known & is_learnt]):
        return np.zeros(len(values))
    sigmas = (values - learnt.mean()) / (learnt.std() + NEGLIGIBLE)
    return np.where(is_known, sigmas, 0).clip(-_CLIP_SIGMAS, _CLIP_SIGMAS)
