"""From fitted changes of a turbine and its controls to one estimate with an interval."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bladewatch.methods._bootstrap import MIN_BLOCKS, block_weights, half_width
from bladewatch.methods._estimates import InsufficientDataError, UpliftEstimate


@dataclass(frozen=True)
class FittedChange:
    """A change in energy in the same weather, in per cent of the first set.

    `influences` gives, for each of the two sets, by how many points counting a block of days once
    more would move it.
    """

    change_pct: float
    influences: tuple[Mapping[int, float], Mapping[int, float]]


def net_uplift(
    own: FittedChange,
    controls: Mapping[str, FittedChange] | None = None,
    *,
    draws: int = 1000,
    seed: int = 0,
) -> UpliftEstimate:
    """A turbine's change less its controls' mean, with a 90 % block-bootstrap interval.

    The same blocks are drawn for every turbine. A draw is not fitted anew: a fit is so nearly
    linear in its blocks that their influences can be added up.
    """
    controls = controls or {}
    shares = [(own, 1.0), *((change, -1 / len(controls)) for change in controls.values())]
    uplift = sum(change.change_pct * share for change, share in shares)
    rng = np.random.default_rng(seed)
    moves, counts = np.zeros(draws), []
    for period in (0, 1):
        blocks = sorted({block for change, _ in shares for block in change.influences[period]})
        counts.append(len(own.influences[period]))
        if counts[-1] < MIN_BLOCKS:
            raise InsufficientDataError(
                f"A period has data in {counts[-1]} blocks of days; an interval needs {MIN_BLOCKS}."
            )
        net = [sum(c.influences[period].get(b, 0) * share for c, share in shares) for b in blocks]
        moves += (block_weights(len(blocks), draws, rng)[1:] - 1) @ net
    margin = half_width(moves, min(counts))
    return UpliftEstimate(
        uplift_pct=uplift,
        lower_pct=uplift - margin,
        upper_pct=uplift + margin,
        own_change_pct=own.change_pct,
        controls=tuple(sorted(controls)),
    )


def relative_change(
    totals: tuple[float, float], influences: tuple[Mapping[int, float], Mapping[int, float]]
) -> FittedChange:
    """The change from one fitted total to the other, given each block's influence on its own."""
    first, second = totals
    if first <= 0:
        raise InsufficientDataError("The turbine produced nothing in the first period.")
    slopes = -100 * second / first**2, 100 / first
    before, after = (
        {b: slope * v for b, v in own.items()}
        for own, slope in zip(influences, slopes, strict=True)
    )
    return FittedChange(100 * (second / first - 1), (before, after))
