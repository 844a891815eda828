"""Where a change lies: in one sector, at some hours, or in a trend that had begun already."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.bootstrap import MIN_BLOCKS
from bladewatch.methods._statistics.circular import signed_deg
from bladewatch.methods._statistics.rounding import NEGLIGIBLE

_Floats = NDArray[np.float64]

# A judgement: enough to follow a change of 20 % through the knee of the curve.
_LOAD_KNOTS = 9
# A judgement: more or less wind changes power in proportion, and ever less over this last share.
_KNEE_WIDTH = 0.3
# A judgement: like a wake, a window has soft edges. Each takes this share of its width.
_FLANK_SHARE = 0.5
# Windows are drawn on steps of this many degrees, which is finer than a vane reads.
_STEP_DEG = 2


@dataclass(frozen=True)
class Residuals:
    """A row per half hour or so, of both periods. Loads are shares of rated power.

    Attributes:
        expected: The load that a model of both periods gives, without the turbine's own power.
        residual: The load less that.
        day: Days since the period before began at midnight, with their fraction.
        block: The row's block of days.
        direction_deg: NaN where there is none.
    """

    is_after: NDArray[np.bool_]
    expected: _Floats
    residual: _Floats
    weight: _Floats
    day: _Floats
    block: NDArray[np.int64]
    direction_deg: _Floats

    def where(self, kept: NDArray[np.bool_]) -> Self:
        return type(self)(*(getattr(self, field.name)[kept] for field in fields(self)))

    @property
    def periods(self) -> tuple[Self, Self]:
        return self.where(~self.is_after), self.where(self.is_after)

    @property
    def block_count(self) -> int:
        """Of the period with fewer."""
        return min(len(np.unique(self.block[side])) for side in (self.is_after, ~self.is_after))


@dataclass(frozen=True)
class Measured:
    value: float
    error: float


@dataclass(frozen=True)
class Excess:
    """By how many points of energy the change inside a window exceeds that outside it."""

    centre_deg: float
    width_deg: float
    points: float
    error: float
    energy_share: float


def change_pct(rows: Residuals) -> Measured | None:
    """Of these rows' energy, with its error from the scatter between blocks. None with too few."""
    if rows.block_count < MIN_BLOCKS:
        return None
    ratios, variance = [], 0.0
    for period in rows.periods:
        expected, residual = period.weight * period.expected, period.weight * period.residual
        if expected.sum() <= 0:
            return None
        ratios.append(1 + residual.sum() / expected.sum())
        variance += _jackknife(residual[:, None], expected[:, None], period.block)[0]
    return Measured(100 * (ratios[1] / ratios[0] - 1), 100 * variance**0.5 / ratios[0])


def excesses(
    rows: Residuals, angle_deg: _Floats, widths_deg: Sequence[float], step_deg: float
) -> Iterator[Excess]:
    """For windows all round a circle, such as the compass or the clock.

    Each is set against the rest at the same load, so an effect that depends on load alone gives no
    excess, however differently the wind blows from each side.
    """
    steps = np.arange(0, 360, _STEP_DEG) + _STEP_DEG / 2
    places = (angle_deg // _STEP_DEG).astype(int) % len(steps)
    centres = np.arange(0, 360, step_deg)
    apart = np.abs(signed_deg(steps[:, None] - centres))
    before, after = rows.periods
    for width in widths_deg:
        inside = np.clip(0.5 + (0.5 - apart / width) / _FLANK_SHARE, 0, 1)
        first, second = (
            inside[places[side]] * _leverage(period)[:, None]
            for side, period in ((~rows.is_after, before), (rows.is_after, after))
        )
        (old, old_variance), (new, new_variance) = _slopes(before, first), _slopes(after, second)
        share = after.weight @ second / (after.weight @ after.expected)
        points, error = (
            100 * share * (new - old),
            100 * share * (old_variance + new_variance) ** 0.5,
        )
        for each in np.flatnonzero(np.isfinite(error)):
            yield Excess(centres[each], width, points[each], error[each], share[each])


def carried_trend(rows: Residuals) -> Measured:
    """The change in points of energy that the slope of the period before would give by itself."""
    before, after = rows.periods
    start, end = (np.average(period.day, weights=period.weight) for period in (before, after))
    slope, variance = _slopes(before, (_leverage(before) * (before.day - start))[:, None])
    reach = (
        100 * (end - start) * (after.weight @ _leverage(after)) / (after.weight @ after.expected)
    )
    return Measured(reach * slope[0], reach * variance[0] ** 0.5)


def _leverage(rows: Residuals) -> _Floats:
    load = np.clip(rows.expected, 0, 1)
    return np.asarray(load * np.minimum((1 - load) / _KNEE_WIDTH, 1))


def _slopes(rows: Residuals, terms: _Floats) -> tuple[_Floats, _Floats]:
    """The residual on each term by itself, beside a curve in load. Also the slopes' variances."""
    knots = np.clip(rows.expected, 0, 1)[:, None] * (_LOAD_KNOTS - 1) - np.arange(_LOAD_KNOTS)
    root = np.sqrt(rows.weight)[:, None]
    curve, both = root * np.maximum(1 - np.abs(knots), 0), root * np.c_[rows.residual, terms]
    both -= curve @ (np.linalg.pinv(curve.T @ curve) @ (curve.T @ both))
    products, squares = both[:, 1:] * both[:, :1], both[:, 1:] ** 2
    # Blocks see a spell of weather whole, but a sector has few of them. Days steady the figure.
    variance = np.mean([_jackknife(products, squares, by) for by in (rows.block, rows.day // 1)], 0)
    return products.sum(axis=0) / (squares.sum(axis=0) + NEGLIGIBLE), variance


def _jackknife(above: _Floats, below: _Floats, group: NDArray[np.generic]) -> _Floats:
    """The variance of each column's ratio of sums, from leaving out one group at a time.

    Rows are in order of time. It is infinite where one group holds everything.
    """
    starts = np.flatnonzero(np.r_[True, group[1:] != group[:-1]])
    tops, bottoms = np.add.reduceat(above, starts), np.add.reduceat(below, starts)
    rest = bottoms.sum(axis=0) - bottoms
    ratio = tops.sum(axis=0) / (bottoms.sum(axis=0) + NEGLIGIBLE)
    moves = (tops - ratio * bottoms) / np.maximum(rest, NEGLIGIBLE)
    return np.where(rest.min(axis=0) > NEGLIGIBLE, (moves**2).sum(axis=0), np.inf)
