"""What a published file holds, so that the next can be a copy in which only the news is written."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from bladewatch._build.record import write_json
from bladewatch._farm.files import stamp
from bladewatch._farm.folder import FarmFolder
from bladewatch._incremental.digests import Summary

# A judgement: replaced rows keep their room in the file, so beyond this share it is written afresh.
_MOST_REPLACED = 0.25


@dataclass(frozen=True)
class Edition:
    """Digests of the descriptions, of each table, and of each month of the tables of records."""

    layout: str
    tables: dict[str, str]
    months: dict[str, dict[str, Summary]]

    @staticmethod
    def published(farm: FarmFolder) -> "Edition | None":
        """None unless the results are just as a build left them."""
        with suppress(OSError, ValueError, TypeError, KeyError):
            kept = json.loads(_path(farm).read_bytes())
            if kept["stamp"] == stamp(farm.results):
                return Edition(**kept["edition"])
        return None

    def remember(self, farm: FarmFolder) -> None:
        with suppress(OSError):  # The next build then writes everything.
            _path(farm).parent.mkdir(exist_ok=True)
            write_json(_path(farm), {"stamp": stamp(farm.results), "edition": asdict(self)})

    def news(self, earlier: "Edition | None") -> dict[str, str | None] | None:
        """The tables that differ, each with the first month that does, or None for all its rows.

        None if a copy of the `earlier` file would save little.
        """
        if earlier is None or earlier.layout != self.layout:
            return None
        found: dict[str, str | None] = {}
        for name in (name for name, own in self.tables.items() if own != earlier.tables[name]):
            new, old = self.months.get(name, {}), earlier.months.get(name, {})
            changed = [
                m for m in new | old if m not in new or m not in old or new[m][0] != old[m][0]
            ]
            found[name] = first = min(changed, default=None) if old else None
            replaced = sum(count for month, (_, count) in old.items() if month >= (first or ""))
            if replaced > _MOST_REPLACED * sum(count for _, count in old.values()):
                return None
        return found


def _path(farm: FarmFolder) -> Path:
    return farm.fits / "published.json"
