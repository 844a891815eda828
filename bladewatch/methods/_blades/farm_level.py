"""The mean turbine against a reference that wear does not touch: the anemometers, or ERA5.

It alone measures the wear that all turbines share, and the weather moves it by as much.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.evidence import Series, block_of
from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR
from bladewatch.methods._statistics.normal import MEDIAN_GAP_PER_SIGMA
from bladewatch.methods._watch.degradation import MIN_TREND_WEEKS, UNSEEN_PCT_PER_YEAR
from bladewatch.methods._weekly.drift import FREE_PCT, Drift, wildness

_Floats = NDArray[np.float64]

# The weather's part, in units of the scatter from week to week: spells and the season, and the
# years. La Haute Borne's level scatters by 2.4 %, has a season of 3 %, and rose by 1.8 % from one
# year to the next with nothing done.
_WEATHER = (Drift(0.6, 4, 1.5), Drift(0.4, 52))
# A judgement: a steadier level owes it to rounding or to a copy.
_LEAST_SCATTER_PCT = 0.5


def farm_level(weeks: _Floats, others: Sequence[_Floats]) -> Series | None:
    """
    Args:
        weeks: Each turbine's (a row) against its own first year, and NaN where it has none.
        others: What else may have moved one turbine: each a standard deviation, by week.
    """
    counts = np.isfinite(weeks).sum(axis=0)
    seen = np.flatnonzero(2 * counts > len(weeks))
    if len(seen) < MIN_TREND_WEEKS:
        return None
    values, times = np.nanmean(weeks[:, seen], axis=0), seen.astype(float)
    scatter = max(np.median(np.abs(np.diff(values))) / MEDIAN_GAP_PER_SIGMA, _LEAST_SCATTER_PCT)
    covariance = np.diag(wildness(values[None], np.array(scatter))[0] ** 2)
    covariance = scatter**2 * (covariance + sum(each.covariance(times) for each in _WEATHER))
    unseen = UNSEEN_PCT_PER_YEAR * times / WEEKS_PER_YEAR
    covariance += FREE_PCT**2 + np.outer(unseen, unseen)
    # What is done to several turbines at about one time may well move them all the same way.
    steps = np.abs(np.diff(np.reshape(others, (-1, weeks.shape[1])), prepend=0)).sum(axis=0)
    blocks = block_of(weeks.shape[1])
    walked = np.cumsum(np.bincount(blocks, steps / len(weeks)) ** 2)[blocks[seen]]
    return Series(seen, values, covariance + np.minimum.outer(walked, walked), is_relative=False)
