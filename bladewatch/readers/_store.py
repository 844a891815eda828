"""The landing tables, which outlive a build so that an unchanged file is not parsed again."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from bladewatch._project import PROJECT_DIR
from bladewatch._signals import sources
from bladewatch._sql import literal
from bladewatch.readers._tables.timing import Timing

SCHEMA = "warehouse.landing"
SAMPLES = "scada_samples"
SQL_TYPES = {"text": "varchar", "number": "double", "time": "timestamp", "switch": "double"}

_BOOKKEEPING = {
    "files": "path varchar, stat varchar, content_hash varchar, settings_hash varchar",
    "file_tables": """
        path varchar, source_file varchar, source varchar, vendor varchar, holds_samples boolean,
        rows_read bigint, signals varchar[], headers varchar[], unused_columns varchar[],
        read_as varchar[], has_written_offsets boolean, january_offset_s integer,
        july_offset_s integer, has_known_marks boolean
    """,
    "rows_set_aside": """
        source_file varchar, source_line bigint, is_unreadable boolean, reason varchar,
        content varchar
    """,
    "notes": "source_file varchar, kind varchar, message varchar",
}
_ROW_ORIGIN = "source_file varchar, source_line bigint"


@dataclass
class LandedTable:
    """One table of a file. `source` is None if it was passed over."""

    source_file: str
    headers: list[str]
    source: str | None = None
    vendor: str = ""
    holds_samples: bool = False
    rows_read: int = 0
    signals: list[str] = field(default_factory=list)
    unused_columns: list[str] = field(default_factory=list)
    read_as: list[str] = field(default_factory=list)  # such as "P_avg: power_kw"
    has_known_marks: bool = False
    timing: Timing = field(default_factory=Timing)
    notes: list[tuple[str, str]] = field(default_factory=list)


@cache
def _reader_hash() -> str:
    """Changes with whatever in Bladewatch decides how a file is read."""
    digest = hashlib.sha256()
    seeds = [
        PROJECT_DIR / "seeds" / f"{name}.csv" for name in ("signals", "units", "vendor_columns")
    ]
    readers = Path(__file__).parent
    shared = [readers.with_name(f"{name}.py") for name in ("_names", "_signals", "_units")]
    for file in [*sorted(readers.rglob("*.py")), *shared, *seeds]:
        digest.update(file.read_bytes())
    return digest.hexdigest()


def forget_reader(con: DuckDBPyConnection) -> None:
    """The next landing then parses every file again."""
    con.execute(f"create schema if not exists {SCHEMA}")
    con.execute(f"create or replace table {SCHEMA}.reader (hash varchar)")


def open_store(con: DuckDBPyConnection) -> None:
    """Create the tables, or empty them if another version of the readers filled them."""
    con.execute(f"create schema if not exists {SCHEMA}")
    con.execute(f"create table if not exists {SCHEMA}.reader (hash varchar)")
    if con.execute(f"select hash from {SCHEMA}.reader").fetchall() == [(_reader_hash(),)]:
        return
    # Samples are many, so their table gains a signal's column only when a file has it.
    tables = _BOOKKEEPING | {SAMPLES: f"{_ROW_ORIGIN}, turbine_id varchar, timestamp timestamp"}
    for source, signals in sources().items():
        typed = [f"{s.name} {SQL_TYPES[s.type]}" for s in signals.values() if s.type in SQL_TYPES]
        tables[source] = ", ".join([_ROW_ORIGIN, *typed])
    con.execute(f"delete from {SCHEMA}.reader")
    for name, columns in tables.items():
        con.execute(f"create or replace table {SCHEMA}.{name} ({columns})")
    con.execute(f"insert into {SCHEMA}.reader values (?)", [_reader_hash()])


def known_files(con: DuckDBPyConnection) -> dict[str, tuple[str, str, str]]:
    return {row[0]: row[1:] for row in con.execute(f"from {SCHEMA}.files").fetchall()}


def forget(con: DuckDBPyConnection, paths: Iterable[str]) -> None:
    """Remove all that these files gave."""
    listed = f"path in (select unnest({list_of(paths)}))"
    tables = f"select source_file from {SCHEMA}.file_tables where {listed}"
    for table in (*sources(), SAMPLES, "rows_set_aside", "notes"):
        con.execute(f"delete from {SCHEMA}.{table} where source_file in ({tables})")
    for table in ("file_tables", "files"):
        con.execute(f"delete from {SCHEMA}.{table} where {listed}")


def remember_file(con: DuckDBPyConnection, path: str, fingerprint: tuple[str, str, str]) -> None:
    con.execute(f"delete from {SCHEMA}.files where path = ?", [path])
    con.execute(f"insert into {SCHEMA}.files values (?, ?, ?, ?)", [path, *fingerprint])


def remember_table(con: DuckDBPyConnection, path: str, table: LandedTable) -> None:
    timing = table.timing
    con.execute(
        f"insert into {SCHEMA}.file_tables values ({', '.join('?' * 14)})",
        [
            *(path, table.source_file, table.source, table.vendor or None, table.holds_samples),
            *(table.rows_read, table.signals, table.headers, table.unused_columns, table.read_as),
            *(timing.has_written_offsets, timing.january_offset_s, timing.july_offset_s),
            table.has_known_marks,
        ],
    )
    for kind, message in table.notes:
        con.execute(
            f"insert into {SCHEMA}.notes values (?, ?, ?)", [table.source_file, kind, message]
        )


def list_of(texts: Iterable[str]) -> str:
    return f"[{', '.join(map(literal, texts))}]::varchar[]"
