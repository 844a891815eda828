"""Covariate matching: keep the records whose weather also occurs in the other set."""

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import spatial
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._studies.weather_records import WeatherRecords

# Judgements, which change only the time: how often the tree is renewed, and a short list's length.
_CHUNK_ROWS = 3000
_NEAREST = 6
# In tolerances. A judgement: the tree rounds its distances differently, so it looks a little
# further.
_TREE_SLACK = 1e-6


def match_covariates(
    first: WeatherRecords, second: WeatherRecords, tolerance: float = 0.2
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The matched rows of each set, in time order (Latiffianti et al. 2022, step 2).

    Each row in turn takes the nearest unused row of the other set, if no input differs by
    `tolerance` standard deviations or more. This is done both ways round, and a row that is paired
    in either is kept. The default tolerance is DSWE's.
    """
    own_second, own_first = _pair(second, first, tolerance)
    more_first, more_second = _pair(first, second, tolerance)
    return np.union1d(own_first, more_first), np.union1d(own_second, more_second)


def _pair(
    reference: WeatherRecords, candidates: WeatherRecords, tolerance: float
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Greedy pairing. A tree of the unused candidates, renewed for each chunk of rows, offers a
    short list; only a row that its list cannot settle scans them all."""
    limits = tolerance * reference.spreads()
    is_circular = np.isin(np.arange(len(limits)), reference.circular)
    columns = np.ascontiguousarray(candidates.inputs.T)

    def distance(rows: NDArray[np.float64], others: NDArray[np.intp]) -> NDArray[np.float64]:
        """`rows` has the inputs along its first axis, and `others` are the candidates' numbers."""
        largest = np.zeros(others.shape)
        for own, theirs, limit, wraps in zip(rows, columns, limits, is_circular, strict=True):
            gap = np.abs(theirs[others] - own)
            gap = np.minimum(gap % 360, 360 - gap % 360) if wraps else gap
            np.maximum(largest, gap / limit, out=largest)
        return largest

    # The tree wraps a column at its box size, and zero leaves it open.
    box = np.where(is_circular, 360 / limits, 0)
    own_points, other_points = (
        np.where(
            is_circular, each.inputs / limits % np.where(is_circular, box, 1), each.inputs / limits
        )
        for each in (reference, candidates)
    )
    other_points[other_points == box] = 0  # A tiny negative angle rounds up to the full circle.
    # The same flags twice, since single ones are read faster as bytes.
    is_used = np.frombuffer(used := bytearray(len(candidates)), dtype=bool)
    pairs = []
    for start in range(0, len(reference), _CHUNK_ROWS):
        free = np.flatnonzero(~is_used)
        if not len(free):
            break
        tree = spatial.KDTree(
            other_points[free], boxsize=box, balanced_tree=False, compact_nodes=False
        )
        rows = reference.inputs[start : start + _CHUNK_ROWS]
        reach, nearest = tree.query(
            own_points[start : start + _CHUNK_ROWS],
            _NEAREST,
            p=np.inf,
            distance_upper_bound=1 + _TREE_SLACK,
        )
        listed = free[np.minimum(nearest, len(free) - 1)]
        exact = np.where(np.isinf(reach), np.inf, distance(rows.T[..., None], listed))
        order = np.lexsort((listed, exact))
        offered, offered_gaps = (
            np.take_along_axis(each, order, axis=1).ravel().tolist() for each in (listed, exact)
        )
        # Whatever is not on a row's list is at least this far away.
        for row, horizon in enumerate((reach[:, -1] - NEGLIGIBLE).tolist()):
            chosen, gap = 0, np.inf
            for place in range(row * _NEAREST, (row + 1) * _NEAREST):
                if not used[offered[place]]:
                    chosen, gap = offered[place], offered_gaps[place]
                    break
            if gap >= horizon and horizon < 1:
                near = tree.query_ball_point(
                    own_points[start + row], min(gap, 1) + _TREE_SLACK, p=np.inf
                )
                near = np.sort(free[near])
                gaps = np.where(is_used[near], np.inf, distance(rows[row], near))
                chosen, gap = near[gaps.argmin()], gaps.min()
            if gap < 1:
                used[chosen] = True
                pairs.append((start + row, chosen))
    own, other = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    return own, other
