"""Two fitted power functions in the weather of the period after, which is how an uplift counts."""

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._studies.changes import FittedChange, relative_change
from bladewatch.methods._studies.comparisons.low_rank import Regression
from bladewatch.methods._studies.weather_records import WeatherRecords

_Floats = NDArray[np.float64]

NOT_FITTED = FittedChange(float("nan"), ({}, {}))

# The edges of the weather that a period saw. A judgement: its whole range but for a few strays.
_SEEN_QUANTILES = [0.0005, 0.9995]
# The same for inputs other than the wind. From one season to the next, the functions differ most
# where one of them has seen little. Against the whole range, the middle half lowers the error with
# nothing planted by up to a third on the quarters of La Haute Borne and Kelmarsh.
_USUAL_QUANTILES = [0.25, 0.75]


def seen_weather(fits: list[Regression]) -> tuple[_Floats, _Floats]:
    """The lowest and the highest of each input, with a row per fit. A direction has no edge."""
    lows, highs = np.stack(
        [np.quantile(fit.records.inputs, _SEEN_QUANTILES, axis=0) for fit in fits], 1
    )
    circular = fits[0].records.circular
    lows[:, circular], highs[:, circular] = -np.inf, np.inf
    if (lows.max(axis=0) > highs.min(axis=0)).any():
        raise InsufficientDataError("The two periods have no weather in common.")
    return lows, highs


def change_in_second_weather(fits: list[Regression], second: WeatherRecords) -> FittedChange:
    """The energy of the `second` records, against what the first function would have made of them.

    Every record counts, since the few strongest winds hold much of the energy. Beyond what it has
    seen a function falls back towards mean power, so the difference is held at that edge in wind
    speed, and at the edge of what is usual in the other inputs.
    """
    lows, highs = seen_weather(fits)
    for column in set(range(1, lows.shape[1])) - set(second.circular):
        usual = [np.quantile(fit.records.inputs[:, column], _USUAL_QUANTILES) for fit in fits]
        low, high = max(each[0] for each in usual), min(each[1] for each in usual)
        lows[:, column], highs[:, column] = (low, high) if low < high else [(low + high) / 2] * 2
    target = fits[0].basis.total(second.inputs.clip(lows.max(axis=0), highs.min(axis=0)))
    made = float(second.power.sum())
    gained = float(target @ (fits[1].weights - fits[0].weights))
    return relative_change(
        (made - gained, made), (fits[0].influences(target), fits[1].influences(target))
    )
