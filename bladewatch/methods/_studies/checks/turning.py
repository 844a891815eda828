"""By how much an angle moved from one period to the other."""

import numpy as np
import pandas as pd

from bladewatch.methods._statistics.bootstrap import MIN_BLOCKS
from bladewatch.methods._statistics.circular import circular_median_deg, signed_deg
from bladewatch.methods._studies.checks.contrasts import Measured

# La Haute Borne: a nacelle's counter creeps and slips, so more blocks soon tell nothing more, and
# a week in which it was wildly off should not hide a turn.
_MOST_INDEPENDENT_BLOCKS, _MAX_SWING_DEG = 9, 30
# The middle of the 2 to 3 that are usual for power against the cosine of the yaw error, times the
# 0.7 by which energy follows power below rated.
_COSINE_EXPONENT, _ENERGY_PER_POWER = 2.5, 0.7
# By `yaw_loss_pct`, a smaller turn costs under a point.
MIN_TURN_DEG = 6


def turn_deg(angle_deg: pd.Series, is_after: pd.Series, block: pd.Series) -> Measured | None:
    """The median of the blocks' medians, after less before. None with too few blocks."""
    levels, variance = [], 0.0
    for side in (~is_after, is_after):
        angles = angle_deg[side].dropna()
        medians = np.array([circular_median_deg(own) for _, own in angles.groupby(block)])
        if len(medians) < MIN_BLOCKS:
            return None
        # One of the blocks' own, so that a step within the period gives nothing in between.
        apart = np.abs(signed_deg(medians - medians[:, None]))
        middle = apart.sum(axis=1).argmin()
        levels.append(medians[middle])
        swings = np.minimum(apart[middle], _MAX_SWING_DEG)
        variance += np.mean(swings**2) / min(len(medians), _MOST_INDEPENDENT_BLOCKS)
    return Measured(float(signed_deg(levels[1] - levels[0])), variance**0.5)


def yaw_power_loss_pct(error_deg: float) -> float:
    """Of power below rated, for a nacelle that pointed into the wind before."""
    return float(100 * (1 - max(np.cos(np.radians(error_deg)), 0) ** _COSINE_EXPONENT))


def yaw_loss_pct(error_deg: float) -> float:
    """The same, of energy."""
    return _ENERGY_PER_POWER * yaw_power_loss_pct(error_deg)
