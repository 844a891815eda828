"""Rain as the clock of wear. Only ratios are used, so that no amount of it is evidence of a loss.

Arrays have the damage in each week, and NaN where it is not known.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR

_Floats = NDArray[np.float64]

# A judgement: the model of damage is for one coating and for the onset alone, and a reanalysis
# misses showers. So half of the wear is put down to rain, and half to time.
_RAIN_SHARE = 0.5
# A judgement: damage goes with the tenth power of the tip speed, which would magnify any error.
_EXPOSURE_RANGE = (0.5, 2)


def rain_ages(damage: _Floats) -> _Floats:
    """At the start of each week and after the last, in years of the turbine's own usual rain."""
    known, paces = np.isfinite(damage), np.ones(len(damage))
    if damage[known].sum() > 0:
        paces[known] += _RAIN_SHARE * (damage[known] / damage[known].mean() - 1)
    return np.append(0, paces.cumsum() / WEEKS_PER_YEAR)


def relative_exposures(damages: Mapping[str, _Floats]) -> dict[str, float]:
    """How fast each turbine's clock runs, against the median turbine's in the same weeks."""
    rows = np.array([*damages.values()], ndmin=2)
    rows = rows[:, np.isfinite(rows).any(axis=0)]
    usual = np.nanmedian(rows, axis=0) if rows.size else 0
    return {
        name: float(np.clip(1 + _RAIN_SHARE * (np.nansum(own) / theirs - 1), *_EXPOSURE_RANGE))
        for name, own in zip(damages, rows, strict=False)
        if (theirs := np.sum(usual * np.isfinite(own))) > 0
    }
