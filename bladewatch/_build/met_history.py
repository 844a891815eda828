"""The earlier years of a batch, which a gate need not validate again while they stay the same.

An expectation on rows that two parts of a batch each meet, with `mostly` or without, is met by the
whole. So a long batch is split in time, and a digest is kept of an earlier part that met them all.
"""

import json
from contextlib import suppress
from pathlib import Path

from duckdb import DuckDBPyRelation

from bladewatch._build.record import write_json
from bladewatch._incremental.digests import code_digest, digest, part_digests

# Fewer rows are validated in less time than a further validation takes to start.
_LEAST_ROWS = 100_000
# A judgement: late and corrected records mostly fall within the last quarter.
_OPEN_MONTHS = 3


class MetHistory:
    """Without a file, nothing is split or kept."""

    def __init__(self, path: Path | None = None) -> None:
        self._path, self._earlier, self._met = path, set[str](), set[str]()
        if path:
            with suppress(OSError, ValueError, TypeError):
                self._earlier = set(json.loads(path.read_bytes()))

    def parts(
        self, table: str, batch: DuckDBPyRelation, time: str
    ) -> list[tuple[str | None, DuckDBPyRelation]]:
        """What is left to validate. A part that is worth remembering has a key, for `add`."""
        if not (self._path and time):
            return [(None, batch)]
        years = part_digests(batch, f"year({time} + interval {_OPEN_MONTHS} months)")
        *closed, latest = sorted(years) or [0]
        if sum(years[year][1] for year in closed) < _LEAST_ROWS:
            return [(None, batch)]
        key = digest(code_digest(), table, [years[year] for year in closed])
        is_closed = f"{time} < timestamp '{latest}-01-01' - interval {_OPEN_MONTHS} months"
        recent = None, batch.filter(f"({is_closed}) is not true")
        if key in self._earlier:
            self.add(key)
            return [recent]
        return [(key, batch.filter(is_closed)), recent]

    def add(self, key: str) -> None:
        self._met.add(key)

    def save(self) -> None:
        if self._path and self._met != self._earlier:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_json(self._path, sorted(self._met))
