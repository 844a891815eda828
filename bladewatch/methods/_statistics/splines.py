"""Terms for a regression that bends."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import sparse

_Floats = NDArray[np.float64]

# As the number of a term's knots round the compass: it is the same in every direction.
NO_KNOTS = 1
_SECTORS = 12


def hats(place: _Floats, count: int) -> _Floats:
    """Linear interpolation between knots at 0, 1, 2 and so on, which wrap round."""
    terms, rows, left = np.zeros((len(place), count)), np.arange(len(place)), np.floor(place)
    terms[rows, left.astype(int) % count] = 1 - (place - left)
    terms[rows, (left.astype(int) + 1) % count] = place - left
    return terms


def products(left: _Floats, right: _Floats) -> _Floats:
    """Each column of one times each of the other."""
    return (left[:, :, None] * right[:, None, :]).reshape(len(left), -1)


class TermsByDirection:
    """A regression's matrix. Each part is some inputs, times `hats` at so many knots round the
    compass: `NO_KNOTS`, or a multiple of twelve.

    Within a twelfth of the compass most columns are zero, so only the others are held and summed.
    """

    def __init__(self, direction_deg: _Floats, parts: Sequence[tuple[_Floats, int]]) -> None:
        place = direction_deg % 360 / 360 * _SECTORS
        sector = np.minimum(place.astype(np.int8), _SECTORS - 1)
        self._order = order = np.argsort(sector, kind="stable")
        self._sector = sector[order].astype(int)
        within = place[order] - self._sector
        values, columns, self.widths = [], [], list[int]()
        for inputs, knots in parts:
            step, count, own = knots // _SECTORS, inputs.shape[1], inputs.T[:, order]
            for knot in range(step + 1):
                values.append(own * (1 - np.abs(within * step - knot)).clip(0))
                first = (step * np.arange(_SECTORS) + knot) % knots * count
                columns.append(sum(self.widths) + first[:, None] + np.arange(count))
            self.widths.append(count * knots)
        self._values, self._columns = np.vstack(values), np.hstack(columns)
        edges = np.searchsorted(self._sector, np.arange(_SECTORS + 1))
        self._blocks = [
            (slice(*rows), own) for rows, own in zip(pairwise(edges), self._columns, strict=True)
        ]

    def __matmul__(self, coefficients: NDArray[np.floating[Any]]) -> _Floats:
        found = np.empty(len(self._order))
        for rows, columns in self._blocks:
            found[self._order[rows]] = coefficients[columns] @ self._values[:, rows]
        return found

    def gram(self, weight: _Floats) -> _Floats:
        """The weighted sum of each two columns' product."""
        found, roots = np.zeros((sum(self.widths),) * 2), np.sqrt(weight[self._order])
        for rows, columns in self._blocks:
            weighted = self._values[:, rows] * roots[rows]
            found[np.ix_(columns, columns)] += weighted @ weighted.T
        return found

    def sums(self, weight: _Floats) -> _Floats:
        """The weighted sum of each column."""
        found, ordered = np.zeros(sum(self.widths)), weight[self._order]
        for rows, columns in self._blocks:
            found[columns] += self._values[:, rows] @ ordered[rows]
        return found

    def sums_by(self, group: NDArray[np.int64], count: int, weight: _Floats) -> _Floats:
        """A row of `sums` for each of `count` groups of rows."""
        cells = self._sector * count + group[self._order]
        starts, shape = np.arange(len(cells) + 1), (_SECTORS * count, len(cells))
        by_cell = sparse.csc_array((weight[self._order], cells, starts), shape) @ self._values.T
        found = np.zeros((count, sum(self.widths)))
        for columns, own in zip(self._columns, np.split(by_cell, _SECTORS), strict=True):
            found[:, columns] += own
        return found
