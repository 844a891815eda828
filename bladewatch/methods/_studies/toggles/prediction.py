"""What a turbine would have made, by its controls. It is told nothing of the toggle's state."""

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.splines import hats, products

_Floats = NDArray[np.float64]

# Judgements: a wake needs a knot every 10 degrees. Most of what is left is gusts that no control
# saw, so more knots or another penalty hardly move the figures of benchmarks/studies/toggles.py.
_LOAD_KNOTS, _WAKE_KNOTS, _SECTOR_KNOTS, _TRAVEL_KNOTS = 8, 36, 18, 8
_RIDGE = 1.0
# A term's scale sets how much the ridge holds it back. A judgement: a term for all directions has
# all the records behind it.
_SHARED_SCALE = 3
# Each stretch is predicted from the others. Judgements: two days outlast a spell of weather, and
# five folds leave four fifths of the records to learn from.
_STRETCH_RECORDS, _FOLDS = 2 * RECORDS_PER_DAY, 5
# A judgement: three hours hold enough change of wind to learn from.
_SHORTEST_SPAN_RECORDS = 18


def mean_load(control_loads: _Floats) -> _Floats:
    """Of the controls that have one. NaN where none has."""
    count = np.isfinite(control_loads).sum(axis=1)
    return np.asarray(np.nansum(control_loads, axis=1) / np.where(count, count, np.nan))


def expected_load(
    load: _Floats, control_loads: _Floats, direction_deg: _Floats, cycle_records: float
) -> _Floats:
    """A row for every ten minutes. `load` is NaN where it is not to be learnt from.

    It learns only from how records differ within a cycle, which is all that on against off asks of
    it. So a control's lasting change does not alter what it learns.
    """
    level = mean_load(control_loads)
    terms, gap = _terms(control_loads, level, direction_deg), load - level
    span = cycle_records * np.ceil(_SHORTEST_SPAN_RECORDS / cycle_records)
    spans = np.arange(len(load)) // span
    folds = spans // np.ceil(_STRETCH_RECORDS / span) % _FOLDS
    if not (taught := np.isfinite(gap)).any():
        return level
    both = np.c_[terms[taught], gap[taught]]
    _, firsts, counts = np.unique(spans[taught], return_index=True, return_counts=True)
    both -= np.repeat(np.add.reduceat(both, firsts) / counts[:, None], counts, axis=0)
    grams = np.array([(own := both[folds[taught] == each]).T @ own for each in range(_FOLDS)])
    expected = level.copy()
    for each, others in enumerate(grams.sum(axis=0) - grams):
        fitted = np.linalg.solve(
            others[:-1, :-1] + _RIDGE * np.eye(len(others) - 1), others[-1, :-1]
        )
        expected[folds == each] += terms[folds == each] @ fitted
    return np.maximum(expected + np.mean((load - expected)[taught]), 0)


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
            slope * hats(turn * _WAKE_KNOTS, _WAKE_KNOTS),
            products(apart, np.c_[everywhere, _SHARED_SCALE * share, sectors]),
            products(beside, np.c_[everywhere, hats(turn * _TRAVEL_KNOTS, _TRAVEL_KNOTS)]),
        ]
    )
