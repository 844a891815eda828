"""Terms for a regression that bends."""

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]


def hats(place: _Floats, count: int) -> _Floats:
    """Linear interpolation between knots at 0, 1, 2 and so on, which wrap round."""
    terms, rows, left = np.zeros((len(place), count)), np.arange(len(place)), np.floor(place)
    terms[rows, left.astype(int) % count] = 1 - (place - left)
    terms[rows, (left.astype(int) + 1) % count] = place - left
    return terms


def products(left: _Floats, right: _Floats) -> _Floats:
    """Each column of one times each of the other."""
    return (left[:, :, None] * right[:, None, :]).reshape(len(left), -1)
