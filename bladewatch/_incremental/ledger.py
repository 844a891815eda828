"""What each table of the warehouse was made from, and a digest of what it holds.

An entry is written in the transaction that writes its rows, or after it. So a build that is killed
can leave work to be done again, but never an entry that is untrue.
"""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, get_args

from duckdb import DuckDBPyConnection

from bladewatch._incremental.digests import (
    Summary,
    columns_of,
    digest,
    part_digests,
    rows_digest,
    sql_digest,
)
from bladewatch._sql import among

LEDGER = "warehouse.state.ledger"

# A table that is built in parts has them by one of these columns of the ledger.
PartKey = Literal["month_start", "case_id"]

_ENTRY = "inputs, content, row_count"
_IS_WHOLE = "month_start is null and case_id is null"
_RELATION = re.compile(r'"?\bwarehouse[\\"]*\.[\\"]*(\w+)[\\"]*\.[\\"]*(\w+)[\\"]*')
_ORDERING_LINE = re.compile(r"^-- depends_on:.*$", re.MULTILINE)
_TABLES = "select concat_ws('.', database_name, schema_name, table_name) from duckdb_tables()"
_VIEWS = "select concat_ws('.', database_name, schema_name, view_name) from duckdb_views()"
_TIME_COLUMNS = ("interval_start", "hour_start", "block_start", "month_start", "timestamp")
# These are too large to read in every build, and follow from the files.
_HOLDS_SAMPLES = {"warehouse.landing.scada": False, "warehouse.landing.scada_samples": True}
_FILES = """
    select source_file, content_hash, settings_hash, (from warehouse.landing.reader) as reader_hash
    from warehouse.landing.file_tables join warehouse.landing.files using (path)
    where source = 'scada' and holds_samples = {}
"""


@dataclass(frozen=True)
class Entry:
    """Digests of the code and tables that were read, and of the rows that came out."""

    inputs: str
    content: str
    row_count: int = 0


def relations_in(code: str) -> list[str]:
    """The tables and views that compiled code reads. One that it only waits for is left out."""
    names = _RELATION.findall(_ORDERING_LINE.sub("", code))
    return sorted({f"warehouse.{schema}.{name}" for schema, name in names})


def with_plain_names(sql: str, relations: list[str]) -> str:
    """The query with these relations called by their last name, which a CTE can stand in for."""
    return _RELATION.sub(
        lambda found: found[2] if f"warehouse.{found[1]}.{found[2]}" in relations else found[0], sql
    )


def time_column(con: DuckDBPyConnection, relation: str) -> str | None:
    columns = con.sql(f"from {relation}").columns
    return next((name for name in _TIME_COLUMNS if name in columns), None)


def month_of(column: str) -> str:
    return f"date_trunc('month', {column})::timestamp"


def read_months(con: DuckDBPyConnection, relation: str, column: str) -> dict[datetime, Summary]:
    month, rows, count = month_of(column), f"from {relation}", "count(*)"
    if relation in _HOLDS_SAMPLES:
        counted = f"select {month} as {column}, source_file, count(*) as row_count {rows}"
        files = _FILES.format(_HOLDS_SAMPLES[relation])
        rows = f"from ({counted} group by all) join ({files}) using (source_file)"
        count = "sum(row_count)"
    return part_digests(con.sql(rows), month, count)


class Ledger:
    """Serves one build. A model has an entry for its whole table, and may have one per part.

    Entries are dropped for the tables that are gone, and for those that others now write.
    """

    def __init__(self, con: DuckDBPyConnection, written_by_others: Collection[str] = ()) -> None:
        con.execute(
            f"create table if not exists {LEDGER} (relation varchar, month_start timestamp, "
            "inputs varchar, content varchar, row_count bigint, case_id bigint); "
            f"alter table {LEDGER} add column if not exists case_id bigint"
        )
        self._whole: dict[str, Entry] = {}
        self._parts: dict[tuple[str, PartKey], dict[Any, Entry]] = {}
        entries = con.sql(f"select relation, month_start, case_id, {_ENTRY} from {LEDGER}")
        for relation, month, case, *entry in entries.fetchall():
            if month is None and case is None:
                self._whole[relation] = Entry(*entry)
            else:
                key: PartKey = "case_id" if month is None else "month_start"
                self._parts.setdefault((relation, key), {})[month or case] = Entry(*entry)
        self._read: dict[str, str] = {}
        self._read_in_parts: dict[tuple[str, PartKey], dict[Any, Summary]] = {}
        own = {name for (name,) in con.sql(_TABLES).fetchall()}.difference(written_by_others)
        for relation in {*self._whole, *(name for name, _ in self._parts)} - own:
            self.forget(con, relation)

    def is_current(self, relation: str, inputs: str) -> bool:
        return relation in self._whole and self._whole[relation].inputs == inputs

    def content(self, con: DuckDBPyConnection, relation: str) -> str:
        if relation in self._whole:
            return self._whole[relation].content
        if relation not in self._read:
            self._read[relation] = self._read_content(con, relation)
        return self._read[relation]

    def part_contents(
        self, relation: str, key: PartKey, read: Callable[[], dict[Any, Summary]]
    ) -> dict[Any, Summary]:
        """Each part's digest and number of rows: as entered, or else `read` once in a build."""
        if entries := self.parts(relation, key):
            return {part: (e.content, e.row_count) for part, e in entries.items() if e.row_count}
        if (relation, key) not in self._read_in_parts:
            self._read_in_parts[relation, key] = read()
        return self._read_in_parts[relation, key]

    def view_months(self, con: DuckDBPyConnection, relation: str) -> dict[datetime, Summary]:
        """Of a view that picks columns from one monthly table. Anything else has none."""
        body, read = _view(con, relation) or ("", [])
        months = self.parts(read[0], "month_start") if len(read) == 1 else {}
        return {
            month: (digest(sql_digest(body), each.content), each.row_count)
            for month, each in months.items()
            if each.row_count
        }

    def parts(self, relation: str, key: PartKey) -> dict[Any, Entry]:
        return dict(self._parts.get((relation, key), {}))

    def enter(self, con: DuckDBPyConnection, relation: str, entry: Entry) -> None:
        row = f"'{relation}', '{entry.inputs}', '{entry.content}', 0"
        con.execute(f"insert into {LEDGER} (relation, {_ENTRY}) values ({row})")
        self._whole[relation] = entry

    def enter_parts(
        self, con: DuckDBPyConnection, relation: str, key: PartKey, entries: dict[Any, Entry]
    ) -> None:
        self.forget_parts(con, relation, key, entries)
        rows = ", ".join(
            f"('{relation}', '{part}', '{each.inputs}', '{each.content}', {each.row_count})"
            for part, each in entries.items()
        )
        con.execute(f"insert into {LEDGER} (relation, {key}, {_ENTRY}) values {rows}")
        self._parts.setdefault((relation, key), {}).update(entries)

    def forget_parts(
        self, con: DuckDBPyConnection, relation: str, key: PartKey, parts: Iterable[Any]
    ) -> None:
        entered = self._parts.get((relation, key), {})
        if known := [str(part) for part in parts if entered.pop(part, None)]:
            con.execute(
                f"delete from {LEDGER} where relation = '{relation}' and {among(key, known)}"
            )

    def forget(self, con: DuckDBPyConnection, relation: str, keep_parts: bool = False) -> None:
        self._read.pop(relation, None)
        if self._whole.pop(relation, None):
            con.execute(f"delete from {LEDGER} where relation = '{relation}' and {_IS_WHOLE}")
        if not keep_parts:
            for key in get_args(PartKey):
                self.forget_parts(con, relation, key, self.parts(relation, key))

    def _read_content(self, con: DuckDBPyConnection, relation: str) -> str:
        rows = con.sql(f"from {relation}")
        if relation in _HOLDS_SAMPLES:
            files = con.sql(_FILES.format(_HOLDS_SAMPLES[relation]))
            return digest(columns_of(rows), rows_digest(files))
        if not (view := _view(con, relation)):
            return rows_digest(rows)
        body, read = view
        return digest(sql_digest(body), [self.content(con, name) for name in read])


def _view(con: DuckDBPyConnection, relation: str) -> tuple[str, list[str]] | None:
    """Its query, and the relations that it reads. None for a table."""
    found = con.sql(
        "select sql from duckdb_views() where not internal "
        f"and format('warehouse.{{}}.{{}}', schema_name, view_name) = '{relation}'"
    ).fetchall()
    if not found:
        return None
    # DuckDB stores a view without the database's name.
    body = found[0][0].split(" AS ", 1)[1]
    named = {f"warehouse.{name}" for name in re.findall(r"\w+\.\w+", body.replace('"', ""))}
    known = f"{_TABLES} union all {_VIEWS}"
    return body, sorted(named & {name for (name,) in con.sql(known).fetchall()})
