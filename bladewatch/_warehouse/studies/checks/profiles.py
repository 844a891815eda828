"""A case's change by direction, by day and night, and by load."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from bladewatch.methods._statistics.levels import INTERVAL_UPPER_QUANTILE
from bladewatch.methods._statistics.libraries import stats
from bladewatch.methods._studies.checks.contrasts import Residuals, change_pct

PART = pa.struct(
    dict.fromkeys(("reference", "split", "part"), pa.string())
    | dict.fromkeys(("centre", "change_pct", "margin_pct", "energy_share_pct"), pa.float64())
)
# The twelve sectors of a wind rose.
_SECTOR_DEG = 30
# A judgement: fifths, but for the last, where the knee ends.
_LOAD_EDGES_PCT = (0, 20, 40, 60, 80, 95, 100)


def profile(views: Mapping[str, Residuals], longitude: float) -> Iterator[dict[str, object]]:
    """A part with too few blocks of days in a period has no row."""
    for name, rows in views.items():
        energy = rows.weight * rows.expected * rows.is_after
        for split, part, centre, inside in _parts(rows, longitude):
            own = rows.where(inside)
            if (found := change_pct(own)) and np.isfinite(found.error):
                errors = stats.t.ppf(INTERVAL_UPPER_QUANTILE, own.block_count - 1)
                figures = found.value, errors * found.error, 100 * (energy @ inside) / energy.sum()
                yield dict(zip(PART.names, (name, split, part, centre, *figures), strict=True))


def _parts(
    rows: Residuals, longitude: float
) -> Iterator[tuple[str, str, float, NDArray[np.bool_]]]:
    sector = np.round(rows.direction_deg / _SECTOR_DEG) * _SECTOR_DEG % 360
    for centre in range(0, 360, _SECTOR_DEG):
        first, last = (centre - _SECTOR_DEG // 2) % 360, centre + _SECTOR_DEG // 2
        yield "direction", f"{first} to {last} degrees", centre, sector == centre
    is_day = np.cos(2 * np.pi * rows.day + np.radians(longitude)) < 0
    yield "day_and_night", "day", 12, is_day
    yield "day_and_night", "night", 0, ~is_day
    band = np.digitize(100 * rows.expected, _LOAD_EDGES_PCT[1:-1])
    for place, low in enumerate(_LOAD_EDGES_PCT[:-1]):
        high = _LOAD_EDGES_PCT[place + 1]
        yield "load", f"{low} to {high} % of rated", (low + high) / 2, band == place
