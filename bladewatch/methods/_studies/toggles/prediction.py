"""What a turbine would have made, by its controls. It is told nothing of the toggle's state."""

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.splines import hats, products

_Floats = NDArray[np.float64]

# benchmarks/toggles.py: twice the knots, or a penalty three times as large or small, move the error
# by under 2 %.
_LOAD_KNOTS, _WAKE_KNOTS, _SECTOR_KNOTS, _TRAVEL_KNOTS = 8, 36, 18, 8
_RIDGE = 1.0
# A term's scale sets how much the ridge holds it back. Judgements: a term for all directions has
# all the records behind it, and a wake's has few.
_SHARED_SCALE, _WAKE_SCALE = 3, 0.25
# Each stretch is predicted from the others. Judgements: two days outlast a spell of weather, and
# five folds leave four fifths of the records to learn from.
_STRETCH_RECORDS, _FOLDS = 2 * RECORDS_PER_DAY, 5


def mean_load(control_loads: _Floats) -> _Floats:
    """Of the controls that have one. NaN where none has."""
    count = np.isfinite(control_loads).sum(axis=1)
    return np.asarray(np.nansum(control_loads, axis=1) / np.where(count, count, np.nan))


def expected_load(
    load: _Floats, control_loads: _Floats, direction_deg: _Floats, cycle_records: float
) -> _Floats:
    """A row for every ten minutes. `load` is NaN where it is not to be learnt from.

    A stretch holds a whole cycle, so that the others are on as much as off.
    """
    level = mean_load(control_loads)
    terms, gap = _terms(control_loads, level, direction_deg), load - level
    stretch = cycle_records * np.ceil(_STRETCH_RECORDS / cycle_records)
    fold = np.arange(len(load)) // stretch % _FOLDS
    taught = [(fold == each) & np.isfinite(gap) for each in range(_FOLDS)]
    grams = np.array([(own := terms[rows]).T @ own for rows in taught])
    moments = np.array([terms[rows].T @ gap[rows] for rows in taught])
    whole = grams.sum(axis=0) + _RIDGE * np.eye(terms.shape[1])
    expected = level.copy()
    for each in range(_FOLDS):
        fitted = np.linalg.solve(whole - grams[each], moments.sum(axis=0) - moments[each])
        expected[fold == each] += terms[fold == each] @ fitted
    return np.maximum(expected, 0)


def _terms(control_loads: _Floats, level: _Floats, direction_deg: _Floats) -> _Floats:
    share, turn = np.clip(np.nan_to_num(level), 0, 1), np.nan_to_num(direction_deg) / 360
    # More or less wind changes power most at half load.
    slope = (4 * share * (1 - share))[:, None]
    apart = np.nan_to_num(control_loads - level[:, None])
    # A gust reaches an upwind turbine in the record before, and a downwind one in the next.
    step = np.nan_to_num(np.diff(level))
    beside = np.c_[np.r_[0, -step], np.r_[step, 0]]
    everywhere = np.full((len(level), 1), _SHARED_SCALE)
    sectors = hats(turn * _SECTOR_KNOTS, _SECTOR_KNOTS)
    return np.hstack(
        [
            hats(share * (_LOAD_KNOTS - 1), _LOAD_KNOTS),
            _WAKE_SCALE * slope * hats(turn * _WAKE_KNOTS, _WAKE_KNOTS),
            products(apart, np.c_[everywhere, _SHARED_SCALE * share, sectors]),
            products(beside, np.c_[everywhere, hats(turn * _TRAVEL_KNOTS, _TRAVEL_KNOTS)]),
        ]
    )
