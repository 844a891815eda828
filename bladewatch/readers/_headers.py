"""Which house column a header stands for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

from bladewatch._farm.schema import SourceOptions
from bladewatch._project import read_seed
from bladewatch._signals import sources
from bladewatch.readers._names import column_key
from bladewatch.readers._units import split_unit

_MAPPED, _HOUSE, _HOUSE_IN_OTHER_UNIT, _FIRST_VENDOR = range(4)


@dataclass(frozen=True)
class Match:
    name: str
    rank: int  # of two headers for one column, the lower rank is taken
    unit: str = ""
    vendor: str = ""
    marks_end: bool = False

    @property
    def is_mapped(self) -> bool:
        return self.rank == _MAPPED


@cache
def _known_names(source: str) -> dict[str, Match]:
    known: dict[str, Match] = {}
    for signal in sources()[source].values():
        known[column_key(signal.name)] = Match(signal.name, _HOUSE)
    for rank, row in enumerate(read_seed("vendor_columns"), _FIRST_VENDOR):
        if source in row["sources"].split():
            match = Match(
                row["name"], rank, vendor=row["vendor"], marks_end=row["timestamp_marks"] == "end"
            )
            for header in row["headers"].split("|"):
                known.setdefault(column_key(header), match)
    for signal in sources()[source].values():
        stem, unit = split_unit(signal.name)
        if unit:
            known.setdefault(column_key(stem), Match(signal.name, _HOUSE_IN_OTHER_UNIT))
    return known


class HeaderMatcher:
    """Looks a header up in the user's mapping, then among house names, then among vendors'."""

    def __init__(self, source: str, options: SourceOptions) -> None:
        self._known = _known_names(source)
        self._exact = options.columns
        self._mapped = {column_key(header): name for header, name in options.columns.items()}

    def match(self, header: str) -> Match | None:
        header = header.strip().lstrip("#").strip()
        stem, unit = split_unit(header)
        keys = [key for key in (column_key(header), column_key(stem)) if key]
        mapped = [self._exact[header]] if header in self._exact else []
        for name in mapped + [self._mapped[key] for key in keys if key in self._mapped]:
            return Match(name, _MAPPED, unit) if name else None
        if whole := self._known.get(column_key(header)):
            return whole
        known = self._known.get(column_key(stem))
        return replace(known, unit=unit) if known else None

    def count(self, headers: Iterable[str]) -> int:
        """How many different house columns are among the headers."""
        return len({match.name for header in headers if (match := self.match(header))})
