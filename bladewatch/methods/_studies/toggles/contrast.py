"""On against off, with its error and its intervals."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.levels import INTERVAL_TAIL, SIGNIFICANCE_LEVEL
from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._studies.toggles.switches import Sums

# A block is a day, or this many switches if that is longer. Neighbouring switches share a spell,
# and a judgement: with four, the blocks' edges lose only a sixteenth of the error.
_BLOCK_SWITCHES = 4
# A judgement: with fewer blocks, Student's t has under three degrees of freedom.
MIN_BLOCKS = 3
# Kuensch (1989): overlapping blocks estimate a variance as well as half as many again that do not.
_OVERLAP_GAIN = 1.5
# The fourth moment of a normal distribution.
_NORMAL_KURTOSIS = 3
# A judgement: the interval that is valid at any time is to be at its best after about 60 days. At a
# level of 5 %, that is eight times its scale.
_MIXTURE_DAYS = 7.5


@dataclass(frozen=True)
class Contrast:
    """In per cent of the energy with the setting off. `assumed_pct` is a part of the error."""

    uplift_pct: float
    error_pct: float
    freedom: float
    assumed_pct: float = 0

    @property
    def margin_pct(self) -> float:
        """Half the 90 % interval, for one look at a time that was set beforehand."""
        return self._margin_pct(INTERVAL_TAIL)

    def any_time_margin_pct(self, days: float) -> float:
        """Half an interval that holds at all looks together, 19 times in 20.

        It is the boundary of a normal mixture, whose tail is then read from Student's t.
        """
        time = days / _MIXTURE_DAYS
        square = (1 + 1 / time) * (np.log1p(time) - 2 * np.log(SIGNIFICANCE_LEVEL))
        return self._margin_pct(special.ndtr(-np.sqrt(square)))

    @property
    def sigmas(self) -> float:
        """How far it lies from zero, as a normal deviate of the same chance."""
        errors = self.uplift_pct / max(self.error_pct, NEGLIGIBLE)
        tail = max(special.stdtr(self.freedom, -abs(errors)), np.finfo(float).tiny)
        return float(-np.sign(errors) * special.ndtri(tail))

    def widened(self, factor: float, allowance_pct: float) -> Self:
        error = float(np.hypot(factor * self.error_pct, allowance_pct))
        return replace(self, error_pct=error, assumed_pct=allowance_pct)

    def _margin_pct(self, tail: float) -> float:
        return float(-special.stdtrit(self.freedom, tail) * self.error_pct)


def block_switches(spell: float) -> int:
    return max(_BLOCK_SWITCHES, round(RECORDS_PER_DAY / spell))


def contrast(sums: Sums) -> Contrast | None:
    """Power over expected power with the setting on, over the same with it off.

    The error is that of a circular block bootstrap of the switches. For a sum it has a closed form,
    so nothing is drawn. None if the blocks are too few.
    """
    totals, length = sums.values.sum(axis=1), block_switches(sums.spell)
    slot = (sums.at / sums.spell).astype(int)
    has_energy = sums.values[1] + sums.values[3] > 0
    if not (totals > 0).all():
        return None
    slot, count = slot - slot.min(), len(np.unique(slot[has_energy]))
    if count < MIN_BLOCKS * length:
        return None
    ratio = totals[0] / totals[1] / (totals[2] / totals[3])
    series = np.bincount(slot, ratio * (np.array([1, -1, -1, 1]) / totals) @ sums.values)
    running = np.cumsum(np.r_[0, series, series[: length - 1]])
    squares = (running[length:] - running[:-length]) ** 2
    variance = squares.sum() / length * count / (count - length)
    # A few windy days may hold most of the error, and then the rest count for little.
    telling = _NORMAL_KURTOSIS * squares.sum() ** 2 / max((squares**2).sum(), np.finfo(float).tiny)
    blocks = max(min(count, telling) / length, MIN_BLOCKS)
    return Contrast(100 * (ratio - 1), 100 * float(np.sqrt(variance)), _OVERLAP_GAIN * (blocks - 1))
