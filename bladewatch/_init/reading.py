"""One pass of the readers over a farm's files, and what can be guessed from how it went."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from bladewatch._farm.files import FOLDERS, FarmFile, list_files
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.schema import FarmConfig
from bladewatch._init.guessing import Guesser, alias_guesses
from bladewatch._init.likely_units import rated_power_kw, units_of_unused_columns, wrong_units
from bladewatch._init.proposal import Guess
from bladewatch.readers._landing import (
    FILE_FAULTS,
    Outcome,
    land,
    land_without_turbines,
    landed_site,
    landed_turbines,
)
from bladewatch.readers._notes import NOTHING_READ
from bladewatch.readers._store import SCHEMA, list_of
from bladewatch.readers._tables.missing_columns import likely_aliases
from bladewatch.readers._tables.recognition import Recogniser
from bladewatch.readers._tables.turbines import Turbines


@dataclass(frozen=True)
class Recognised:
    """Tables of one source that have the same columns."""

    source: str
    first_file: str
    table_count: int
    row_count: int
    vendor: str | None
    holds_samples: bool
    read_as: list[str]
    unused_columns: list[str]


class Reading:
    """Lands the files in the `warehouse` that is attached to `con`."""

    def __init__(self, con: DuckDBPyConnection, farm: FarmFolder, config: FarmConfig) -> None:
        self._con, self._farm, self.config = con, farm, config
        self.turbines = Turbines()
        outcomes: list[Outcome] = []
        if list_files(farm.root, "turbines"):
            outcomes = land(con, farm, config, is_thorough=True)
            if not any(each.message and "/" not in each.path and each.path for each in outcomes):
                self.turbines = landed_turbines(con, config)
        if not self.turbines.ids:
            outcomes += land_without_turbines(con, farm, config)
        self.failures = [each for each in outcomes if each.message]

    @cached_property
    def files(self) -> dict[str, FarmFile]:
        folders = ("turbines", *FOLDERS)
        return {file.name: file for each in folders for file in list_files(self._farm.root, each)}

    @cached_property
    def recognised(self) -> list[Recognised]:
        rows = self._con.execute(
            f"""
            select source, min(source_file), count(*), sum(rows_read)::bigint, vendor,
                holds_samples, read_as, arg_min(unused_columns, source_file)
            from {self._tables} where source is not null
                and source_file not in (select source_file from {SCHEMA}.notes where kind = ?)
            group by source, vendor, holds_samples, read_as, signals order by 1, 2
            """,
            [NOTHING_READ],
        ).fetchall()
        # A table without power lands, and is refused only when no other has power for its days.
        refused = tuple(each.message or "" for each in self.failures if not each.path)
        return [Recognised(*row) for row in rows if not any(m.startswith(row[1]) for m in refused)]

    @cached_property
    def unlisted_turbines(self) -> list[str]:
        reasons = self._con.execute(
            f"select distinct reason from {SCHEMA}.rows_set_aside order by all"
        ).fetchall()
        named = (re.fullmatch(r'turbine "(.*)" is not in .*', text, re.S) for (text,) in reasons)
        return [found[1] for found in named if found]

    def needed(self) -> list[str]:
        """What stops a build, or leaves a file of no use."""
        faults = [each.message or "" for each in self.failures]
        return faults + self._notes(is_need=True) + [message for message, _ in self._wrong_units]

    def assumed(self) -> list[str]:
        remarks = self._notes(is_need=False)
        if self.turbines.ids and self.unlisted_turbines:
            remarks.append(
                f"Rows of {', '.join(self.unlisted_turbines[:20])} are set aside, since the "
                "turbine table does not list them. Add them there, or under turbine_aliases."
            )
        unknown = self._con.execute(
            f"select distinct source from {self._tables} "
            "where source in ('scada', 'mast') and not has_known_marks order by all desc"
        ).fetchall()
        return remarks + [
            f"Stamps in {source} are taken to mark the start of their interval, unless a file or "
            f"its vendor tells otherwise. Set sources.{source}.timestamp_marks to start or end."
            for (source,) in unknown
            if not self.config.options(source).timestamp_marks
        ]

    def guesses(self) -> list[Guess]:
        found = [guess for _, guess in self._wrong_units if guess]
        found += units_of_unused_columns(self._con)
        seen = self._con.execute(f"select distinct turbine_id from {SCHEMA}.scada").fetchall()
        aliases = {name: self.turbines.resembling(name) for name in self.unlisted_turbines}
        found += alias_guesses({n: id_ for n, id_ in aliases.items() if id_ and (id_,) not in seen})
        partly_read = self._con.execute(
            f"select min(path) from {self._tables} where len(unused_columns) > 0 "
            "group by source, unused_columns order by all"
        ).fetchall()
        paths = [each.path for each in self.failures] + [path for (path,) in partly_read]
        headings: set[tuple[str, ...]] = set()
        for path in dict.fromkeys(paths):
            with suppress(*FILE_FAULTS):  # Its fault is told already.
                found += self._guesses_in(self.files[path], headings) if path in self.files else []
        return found

    def _guesses_in(self, file: FarmFile, headings: set[tuple[str, ...]]) -> Iterator[Guess]:
        con, site = self._con, landed_site(self._con)
        recogniser = Recogniser(self.config, self.turbines, site, self._farm.scratch)
        spare = con.execute(
            f"select source_file from {self._tables} where source is null"
        ).fetchall()
        for layout in recogniser.layouts(file):
            options = self.config.options(layout.source)
            heading = layout.source, *layout.table.heading.names
            if (layout.table.name,) in spare or not layout.table.heading.names:
                continue
            if heading not in headings:
                headings.add(heading)
                guesser = Guesser(con, layout, options, self.turbines, rated_power_kw(con))
                yield from guesser.guesses()
            elif "turbine_id" in layout.missing:
                yield from alias_guesses(likely_aliases(layout, options, self.turbines))

    @property
    def _tables(self) -> str:
        """Without what a file that now fails gave earlier."""
        failed = list_of(each.path for each in self.failures)
        return f"(from {SCHEMA}.file_tables where path not in (select unnest({failed})))"

    @cached_property
    def _wrong_units(self) -> list[tuple[str, Guess | None]]:
        return list(wrong_units(self._con))

    def _notes(self, is_need: bool) -> list[str]:
        notes = self._con.execute(
            f"select min(source_file), count(*), message from {SCHEMA}.notes "
            f"semi join {self._tables} using (source_file) where (kind = ?) = ? "
            "group by all order by all",
            [NOTHING_READ, is_need],
        ).fetchall()
        return [
            f"{name}{f' and {count - 1} more' * (count > 1)}: {message}"
            for name, count, message in notes
        ]
