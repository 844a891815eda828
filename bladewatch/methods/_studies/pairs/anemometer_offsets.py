"""What work on a turbine did to its nacelle anemometer (Hwangbo et al. 2017, sections 3.1, 3.2)."""

from array import array
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bladewatch.methods._statistics.bootstrap import sum_by_block
from bladewatch.methods._statistics.estimates import InsufficientDataError

_Floats = NDArray[np.float64]
_Rows = NDArray[np.intp]

# Judgements, since the paper gives neither: narrower bins follow the offset's shape better, and
# fewer records make each bin's offset noisier.
_BIN_WIDTH_MS = 1.0
_MIN_BIN_RECORDS = 10
# A judgement: fewer bins cannot show how the offset goes with the wind.
_MIN_BINS = 3


@dataclass(frozen=True)
class WindPairs:
    """Simultaneous nacelle wind speeds of a test turbine and its control, in one period.

    Without `direction_deg`, no matching is done.
    """

    test_ms: _Floats
    control_ms: _Floats
    block: NDArray[np.int64]
    direction_deg: _Floats | None = None


@dataclass(frozen=True)
class AnemometerOffsets:
    """By how much more the test turbine's anemometer reads after, per bin of the control's wind."""

    bin_ms: _Floats
    offset_ms: _Floats
    record_counts: tuple[NDArray[np.int64], NDArray[np.int64]]
    # Per period and matched record: its block, its bin, and its pull on that bin's offset.
    _pulls: tuple[tuple[NDArray[np.int64], _Rows, _Floats], ...]

    def correct(self, pairs: WindPairs) -> _Floats:
        """The test turbine's wind speeds after, as its anemometer would have read them before."""
        return pairs.test_ms - self.offset_ms[self._nearest_bin(pairs.control_ms)]

    def influences(
        self, pairs: WindPairs, points_per_ms: ArrayLike
    ) -> tuple[dict[int, float], dict[int, float]]:
        """Each block's influence, through the offsets, on a result that uses `correct(pairs)`.

        `points_per_ms` is how that result moves with each record's corrected wind speed.
        """
        bins = self._nearest_bin(pairs.control_ms)
        slopes = -np.bincount(bins, np.asarray(points_per_ms, dtype=float), len(self.bin_ms))
        before, after = (sum_by_block(b, slopes[own] * pull) for b, own, pull in self._pulls)
        return before, after

    def _nearest_bin(self, control_ms: _Floats) -> _Rows:
        return np.searchsorted((self.bin_ms[1:] + self.bin_ms[:-1]) / 2, control_ms, side="right")


def anemometer_offsets(
    before: WindPairs, after: WindPairs, tolerance_deg: float = 3
) -> AnemometerOffsets:
    """The offsets of equation 8, in bins of 1 m/s, on records that are matched by direction.

    Matching makes the two turbines stand in each other's wake equally often in both periods. A
    bin with under ten matched records in either period takes the offset of the nearest with more.
    """
    rows = np.arange(len(before.block)), np.arange(len(after.block))
    if before.direction_deg is not None and after.direction_deg is not None:
        rows = match_directions(before.direction_deg, after.direction_deg, tolerance_deg)
    periods = list(zip((before, after), rows, strict=True))
    numbers = [np.floor(p.control_ms[own] / _BIN_WIDTH_MS + 0.5).astype(int) for p, own in periods]
    size = max(each.max(initial=0) for each in numbers) + 1
    counts = [np.bincount(each, minlength=size) for each in numbers]
    filled = np.flatnonzero(np.minimum(*counts) >= _MIN_BIN_RECORDS)
    if len(filled) < _MIN_BINS:
        raise InsufficientDataError(
            "The periods share too few wind directions and speeds to correct the anemometer."
        )

    offset_ms, pulls = np.zeros(len(filled)), []
    for sign, (pairs, own), number, count in zip((-1, 1), periods, numbers, counts, strict=True):
        kept = np.isin(number, filled)
        bins, apart = np.searchsorted(filled, number[kept]), pairs.test_ms - pairs.control_ms
        mean = np.bincount(bins, apart[own[kept]]) / count[filled]
        offset_ms += sign * mean
        pull = sign * (apart[own[kept]] - mean[bins]) / count[filled][bins]
        pulls.append((pairs.block[own[kept]], bins, pull))
    record_counts = counts[0][filled], counts[1][filled]
    bin_ms = filled.astype(float) * _BIN_WIDTH_MS
    return AnemometerOffsets(bin_ms, offset_ms, record_counts, tuple(pulls))


def match_directions(
    before_deg: ArrayLike, after_deg: ArrayLike, tolerance_deg: float = 3
) -> tuple[_Rows, _Rows]:
    """Paired rows of both periods, which then have the same distribution of direction.

    Each record after takes the unused record before that is nearest on the circle, if that is
    within the tolerance. They take turns in a fixed shuffled order, so that a direction which is
    scarce before is not used up by the first months after.

    The default tolerance is a judgement: narrow beside a wake, yet most records find a match.
    """
    before, after = (np.asarray(each, dtype=float) % 360 for each in (before_deg, after_deg))
    rng = np.random.default_rng(0)
    order = rng.permutation(np.flatnonzero(np.isfinite(before)))
    order = order[np.argsort(before[order], kind="stable")]
    free, free_deg = array("i", order.tolist()), array("d", before[order].tolist())
    turns = rng.permutation(np.flatnonzero(np.isfinite(after)))
    pairs = []
    for row, direction in zip(turns.tolist(), after[turns].tolist(), strict=True):
        if not free:
            break
        above = bisect_left(free_deg, direction) % len(free)
        up, down = (free_deg[above] - direction) % 360, (direction - free_deg[above - 1]) % 360
        gap, place = (up, above) if up < down else (down, above - 1)
        if gap <= tolerance_deg:
            del free_deg[place]
            pairs.append((free.pop(place), row))
    before_rows, after_rows = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    return before_rows, after_rows
