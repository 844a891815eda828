"""Open a farm's files, and say which source each table belongs to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bladewatch._errors import FarmError
from bladewatch._farm.files import FarmFile
from bladewatch._farm.schema import FarmConfig
from bladewatch.readers._formats.containers import Opener
from bladewatch.readers._formats.netcdf import Site
from bladewatch.readers._formats.raw import RawTable
from bladewatch.readers._tables.headers import HeaderMatcher
from bladewatch.readers._tables.layout import Layout, read_layout
from bladewatch.readers._tables.missing_columns import incomplete_table
from bladewatch.readers._tables.turbines import Turbines

# Vendors pack signals, alarms and alarm codes into one archive, which may lie in either folder.
_PACKED_TOGETHER = ("scada", "alarms", "alarm_codes")


def related_sources(folder: str) -> list[str]:
    others = _PACKED_TOGETHER if folder in _PACKED_TOGETHER else ()
    return list(dict.fromkeys([folder, *others]))


@dataclass(frozen=True)
class Recogniser:
    config: FarmConfig
    turbines: Turbines
    site: Site | None
    scratch: Path

    def layouts(self, file: FarmFile) -> Iterator[Layout]:
        """The best layout of each table in a file, however incomplete."""
        matchers = [HeaderMatcher(s, self.config.options(s)) for s in related_sources(file.folder)]

        def score(cells: Sequence[str]) -> int:
            named = max(matcher.count(cells) for matcher in matchers)
            if named and file.folder == "scada":  # A wide table names few signals as they are.
                named += any(self.turbines.split(cell) for cell in cells[:20])
            return named

        encoding = self.config.options(file.folder).encoding
        opener = Opener(self.scratch, score, encoding, f"sources.{file.folder}.encoding", self.site)
        for table in opener.tables(file.name, file.path):
            yield self._best_layout(file.folder, table)

    def tables(self, file: FarmFile) -> Iterator[Layout | RawTable]:
        """A layout for each table that fits a source. What holds nothing of use stays raw."""
        first_fault, is_used = None, False
        for layout in self.layouts(file):
            table = layout.table
            if not layout.missing:
                is_used = True
                yield layout
                continue
            fault = incomplete_table(layout, self.config.options(layout.source), self.turbines)
            if not table.heading.names and not table.is_document:
                fault = FarmError(f"{table.name} is empty. Export it again, or remove it.")
            if _was_meant_as_data(layout, is_whole_file=table.name == file.name):
                raise fault
            if not table.is_document and layout.vendor != "siemens":
                first_fault = first_fault or fault
            yield table
        if first_fault and not is_used and not file.name.lower().endswith(".txt"):
            raise first_fault

    def _best_layout(self, folder: str, table: RawTable) -> Layout:
        def layout_as(source: str) -> Layout:
            return read_layout(source, table, self.config.options(source), self.turbines)

        own = layout_as(folder)
        if not own.missing and not (folder == "alarms" and own.vendor == ""):
            return own
        for source in related_sources(folder)[1:]:
            other = layout_as(source)
            has_vendors_name = any(each.match and each.match.vendor for each in other.columns)
            is_plainly_other = has_vendors_name or source == "alarm_codes"
            if (
                not other.missing
                and is_plainly_other
                and (own.missing or "power_kw" in other.names)
            ):
                return other
        return own


def _was_meant_as_data(layout: Layout, is_whole_file: bool) -> bool:
    """Tells a table with a misnamed column from a read-me, a summary sheet or a spare table."""
    if layout.table.is_document:
        return False
    if layout.table.name.lower().endswith(".txt") and not layout.names - {"turbine_id"}:
        return False
    if is_whole_file and not (layout.vendor == "siemens" and layout.missing == ["power_kw"]):
        return True
    return layout.has_content and len(layout.indexes) > 2
