"""Replace `results.duckdb` with the marts of this build."""

import os
from collections.abc import Mapping, Sequence

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from bladewatch._build.record import BuildRecord
from bladewatch._farm.folder import FarmFolder
from bladewatch._sql import identifier, literal

# Evidence, and analysts with older clients, cannot open a later format.
_STORAGE_VERSION = "v1.4.0"


def publish(
    session: DuckDBPyConnection,
    farm: FarmFolder,
    gates: Sequence[DuckDBPyRelation],
    marts: Mapping[str, DuckDBPyRelation],
) -> pa.Table:
    """Write the marts to a new file and move it into place. Returns one row that says so.

    Nothing is written unless every gate passed in this very build: a run that selects only some
    models must not publish what an earlier, failed one left behind.
    """
    record = BuildRecord.read(farm)
    stale = f"build_id <> {literal(record.build_id if record else '')}"
    if any(gate.filter(f"{stale} or stops_build").fetchall() for gate in gates):
        message = "Results are published only by a build that runs every check."
        return pa.table({"message": [message], "stops_build": [True]})

    draft = farm.scratch / farm.results.name
    session.execute(f"attach {literal(draft)} as draft (storage_version '{_STORAGE_VERSION}')")
    try:
        for name, mart in marts.items():
            _copy(session, name, mart)
        session.execute("checkpoint draft")
    finally:
        session.execute("detach draft")
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    draft.replace(farm.results)
    return pa.table({"message": [f"Published {len(marts)} tables."], "stops_build": [False]})


def _copy(session: DuckDBPyConnection, name: str, mart: DuckDBPyRelation) -> None:
    target = f"draft.main.{identifier(name)}"
    session.execute(f"create table {target} as {mart.sql_query()}")
    comments = session.execute(
        """
        select column_name, comment from (
            select database_name, schema_name, table_name, null as column_name, comment
            from duckdb_tables()
            union all
            select database_name, schema_name, view_name, null, comment from duckdb_views()
            union all
            select database_name, schema_name, table_name, column_name, comment
            from duckdb_columns()
        )
        where database_name = 'warehouse' and schema_name = 'marts' and table_name = ?
            and comment is not null
        """,
        [name],
    ).fetchall()
    for column, comment in comments:
        subject = f"column {target}.{identifier(column)}" if column else f"table {target}"
        session.execute(f"comment on {subject} is {literal(' '.join(comment.split()))}")
