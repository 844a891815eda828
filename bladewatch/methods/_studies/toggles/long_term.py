"""Weights that turn a campaign's weather into that of a long-term year."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

# A judgement: a bin with under a day of records is too noisy to stand for a part of the year.
_MIN_BIN_RECORDS = 144
# A judgement: no record stands for more than this many, or a few would make the result.
_MAX_WEIGHT = 5
# A judgement: raking over two quantities has settled by then.
_ROUNDS = 5


def long_term_weights(
    margins: Sequence[tuple[_Floats, Mapping[float, float]]], is_counted: NDArray[np.bool_]
) -> _Floats:
    """Each margin is the records' bins of one quantity, and how often each bin occurs in the long
    term. A bin that the campaign hardly saw joins the nearest that it did."""
    weight = np.ones(len(is_counted))
    merged = [found for margin in margins if (found := _merged(*margin, is_counted))]
    for rows, place, wanted in _ROUNDS * merged:
        seen = np.bincount(place, weight[rows] * is_counted[rows], len(wanted))
        factor = wanted / wanted.sum() * seen.sum() / np.where(seen > 0, seen, np.inf)
        weight[rows] = np.minimum(weight[rows] * factor[place], _MAX_WEIGHT)
    return weight


def _merged(
    bins: _Floats, frequencies: Mapping[float, float], is_counted: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], NDArray[np.int64], _Floats] | None:
    rows = np.isfinite(bins)
    centres, counts = np.unique(bins[rows & is_counted], return_counts=True)
    centres = centres[counts >= _MIN_BIN_RECORDS]
    if not (len(centres) and any(frequencies.values())):
        return None
    own, usual = (
        np.abs(each[:, None] - centres).argmin(axis=1)
        for each in (bins[rows], np.array([*frequencies]))
    )
    return rows, own, np.bincount(usual, [*frequencies.values()], len(centres)).astype(float)
