"""A pair's weeks as they could be known at the time.

The weather's part in the gap is learnt anew each season at first, and then once a year. Each
vintage restates the year that it learnt from, and goes on until the next.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._weekly.drift import Drift
from bladewatch.methods._weekly.pair_weeks import PairHours, by_own_curves, by_power

_Floats = NDArray[np.float64]

# A judgement: a quarter of a year has seen enough directions to begin with.
SEASON_WEEKS = 13
# A judgement: with fewer weeks in the last year, a pair learns nothing new.
_MIN_LEARNT_WEEKS = 8
# A judgement: a pair with this many weeks in the last year has seen every season.
_ALL_SEASONS_WEEKS = 42
# benchmarks/watch/turbine_health.py: weather that the pair has not yet met lasts for a few weeks.
# Without this part, it would be learnt as slow drift.
SPELLS = Drift(0.5, 2.5)
# benchmarks/watch/turbine_health.py: where turbines drift much within months, they drift on over
# years, which a few seasons cannot show. That part is this share of what the drift has beyond a
# quiet farm's, in per cent, and fades in these weeks.
_SLOW_SHARE, _QUIET_PCT, _SLOW_WEEKS = 1.0, 0.5, 78


def slow_part(drift: Drift) -> Drift:
    return Drift(_SLOW_SHARE * max(drift.size_pct - _QUIET_PCT, 0), _SLOW_WEEKS)


def year_of_vintages(hours: PairHours, first: int) -> Iterator[tuple[int, _Floats]]:
    """Those of the year from week `first`, whose `hours` begin a year earlier.

    Each has the week from which it holds, and by view a row of values and one of weights. Those run
    from a year before `first` to a year after it.
    """
    year, is_mature = WHOLE_WEEKS_PER_YEAR, False
    for known in range(year, 2 * year, SEASON_WEEKS):
        if is_mature or known > hours.week.max(initial=0) + 1:
            return
        count = len(np.unique(hours.week[(hours.week >= known - year) & (hours.week < known)]))
        if count >= _MIN_LEARNT_WEEKS:
            is_mature = count >= _ALL_SEASONS_WEEKS
            own = hours.only(hours.week >= known - year)
            views = [view(own, 2 * year, known) for view in (by_own_curves, by_power)]
            yield first + known - year, np.array(views)


@dataclass(frozen=True)
class PairSeries:
    """By the week from which each vintage holds: its first week, and its values and weights."""

    vintages: Mapping[int, tuple[int, _Floats]]
    sign: int = 1

    @cached_property
    def _levelled(self) -> list[tuple[int, int, _Floats]]:
        """Each is moved to the level of the one before, by the weeks that both know."""
        found: list[tuple[int, int, _Floats]] = []
        for known, (start, views) in sorted(self.vintages.items()):
            old, new = _laid(found, range(start, known)), views.copy()
            gaps = old[:, 0] - new[:, 0, : known - start]
            weights = np.where(np.isfinite(gaps), new[:, 1, : known - start], 0)
            moves = np.nansum(gaps * weights, axis=1) / np.maximum(weights.sum(axis=1), NEGLIGIBLE)
            new[:, 0] += moves[:, None]
            found.append((known, start, new))
        return found

    def as_of(self, week: int, weeks: range) -> _Floats:
        """By the vintages that held in `week`."""
        held = [each for each in self._levelled if each[0] <= week]
        return np.asarray(_laid(held, weeks) * np.array([[self.sign], [1]]))


def _laid(vintages: list[tuple[int, int, _Floats]], weeks: range) -> _Floats:
    laid = np.full((2, 2, len(weeks)), np.nan)
    for _, start, views in vintages:
        first, end = max(start, weeks.start), min(start + views.shape[2], weeks.stop)
        if first < end:
            new = views[..., first - start : end - start]
            old = laid[..., first - weeks.start : end - weeks.start]
            np.copyto(old, new, where=np.isfinite(new))
    return laid
