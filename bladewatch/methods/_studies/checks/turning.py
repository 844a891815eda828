"""By how much an angle moved from one period to the other."""

import numpy as np
import pandas as pd

from bladewatch.methods._statistics.bootstrap import MIN_BLOCKS
from bladewatch.methods._statistics.circular import circular_median_deg, signed_deg
from bladewatch.methods._statistics.normal import MAD_PER_SIGMA
from bladewatch.methods._studies.checks.contrasts import Measured

# A judgement: a block that lies further from its period's median saw a counter that had slipped.
_MAX_SWING_DEG = 30
# The middle of the 2 to 3 that are usual for power against the cosine of the yaw error, times the
# 0.7 by which energy follows power below rated.
_COSINE_EXPONENT, _ENERGY_PER_POWER = 2.5, 0.7


def turn_deg(angle_deg: pd.Series, is_after: pd.Series, block: pd.Series) -> Measured | None:
    """The mean of the blocks' medians, after less before. None with too few blocks."""
    levels, variance = [], 0.0
    for side in (~is_after, is_after):
        angles = angle_deg[side].dropna()
        medians = np.array([circular_median_deg(own) for _, own in angles.groupby(block)])
        if len(medians) < MIN_BLOCKS:
            return None
        centre = circular_median_deg(medians)
        swings = signed_deg(medians - centre)
        kept = swings[np.abs(swings) <= max(_MAX_SWING_DEG, np.abs(swings).min())]
        levels.append(centre + kept.mean())
        variance += (np.median(np.abs(kept)) / MAD_PER_SIGMA) ** 2 / len(kept)
    return Measured(float(signed_deg(levels[1] - levels[0])), variance**0.5)


def yaw_loss_pct(error_deg: float) -> float:
    """Of energy, for a nacelle that pointed into the wind before."""
    kept = max(np.cos(np.radians(error_deg)), 0) ** _COSINE_EXPONENT
    return float(100 * _ENERGY_PER_POWER * (1 - kept))
