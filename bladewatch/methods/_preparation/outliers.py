"""The local outlier factor of Breunig et al. (2000), as Gertsen (2021, section 5.5) applies it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bladewatch.methods._statistics.libraries import neighbors

# A judgement: among fewer points, a neighbourhood is too much of the cloud to be local.
_MIN_POINTS_PER_NEIGHBOUR = 5


def outlier_factors(signals: ArrayLike, neighbours: int = 20) -> NDArray[np.float64]:
    """Each record's factor: about 1 within the cloud, and more the further it lies outside.

    `signals` has a row per record. Each column is scaled by its deviation; one that is mostly
    missing is left out. A record with a gap in the others gets NaN, as do all if they are too few.
    The default of `neighbours` is Gertsen's.
    """

    values = np.asarray(signals, dtype=float)
    factors = np.full(len(values), np.nan)
    values = values[:, np.isfinite(values).sum(axis=0) > len(values) / 2]
    is_whole = np.isfinite(values).all(axis=1)
    # Rounded signals repeat, and a pile of equal points makes its neighbours' factors infinite.
    points, point = _distinct(values[is_whole])
    if len(points) > _MIN_POINTS_PER_NEIGHBOUR * neighbours:
        deviation = values[is_whole].std(axis=0)
        fitted = neighbors.LocalOutlierFactor(neighbours).fit(
            points / np.where(deviation > 0, deviation, 1)
        )
        factors[is_whole] = -fitted.negative_outlier_factor_[point]
    return factors


def _distinct(rows: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """As `np.unique` by row and with the inverse, in a fifth of its time."""
    order = np.lexsort(rows.T[::-1]) if rows.size else np.arange(len(rows))
    is_new = np.diff(rows[order], axis=0, prepend=np.nan).any(axis=1)
    return rows[order[is_new]], (np.cumsum(is_new) - 1)[np.argsort(order)]
