"""Two turbines' rows of `int_steady_hours`, as the weekly model takes them."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bladewatch.methods._weekly.pair_weeks import PairHours

_Floats = NDArray[np.float64]

# A judgement: an input that is known in fewer hours would leave most of the weather in.
_MIN_SHEAR_COVERAGE = 0.9


def paired(own: pd.DataFrame, other: pd.DataFrame) -> PairHours:
    """Both have the same hours as their index, and each hour's `week`."""

    def both(column: str) -> _Floats:
        return np.array([own[column], other[column]], dtype=float)

    angle = 2 * np.pi * own.index.hour.to_numpy() / 24
    shear, gusts = both("shear_exponent")[1], np.sqrt(both("gustiness")[1])
    # The time of day only stands in for the shear. Beside it, it would take up part of its effect,
    # and leave that much of the season in.
    has_shear = len(shear) and np.isfinite(shear).mean() >= _MIN_SHEAR_COVERAGE and np.nanstd(shear)
    stability = [shear] if has_shear else [np.sin(angle), np.cos(angle)]
    return PairHours(
        week=own["week"].to_numpy(),
        loads=both("load"),
        part_loads=both("part_load"),
        winds_ms=both("wind_ms"),
        direction_deg=np.nan_to_num(both("direction_deg")[1]),
        weather=np.array([gusts, *stability]),
        lifted_wake=both("lifted_wake").max(axis=0),
        weight=both("hour_weight").min(axis=0),
    )
