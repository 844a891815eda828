"""Replace `results.duckdb` with the marts of this build."""

import shutil
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from bladewatch import __version__
from bladewatch._build.edition import Edition
from bladewatch._build.graph import descriptions
from bladewatch._build.running import RunningBuild
from bladewatch._incremental.digests import digest
from bladewatch._incremental.fits import Fits
from bladewatch._incremental.progress import Progress
from bladewatch._incremental.splitting import in_groups, turbine_ids
from bladewatch._results import (
    RESULTS_FORMAT,
    STORAGE_VERSION,
    Comments,
    describe,
    move_into_place,
)
from bladewatch._sql import among, identifier, literal, transaction

# The warehouse has these in the order in which their months were built.
_RECORDS = ("turbine_records", "energy_records")
# Enough for every core to have a share of, and few enough to sort in memory.
_SORTED_ROWS = 1_000_000
_BUILD_INFO = {
    None: "One row, about the build that wrote this file.",
    "build_id": "Its `build_id` in last_build.json.",
    "published_at": "When it did, UTC. A build that changes nothing leaves the file alone.",
    "bladewatch_version": "The version that it ran.",
    "format_version": "Of these tables. It rises only if a query of an older one could break.",
    "content": "A digest of all the other tables.",
}


def publish(
    session: DuckDBPyConnection,
    gates: Sequence[DuckDBPyRelation],
    marts: Mapping[str, DuckDBPyRelation],
) -> pa.Table:
    """Write the marts to a new file and move it into place. Returns one row that says so.

    A run of only some models writes nothing, since the others may be out of date. It fails only
    if it would have published what a failed gate left behind.
    """
    build = RunningBuild.current
    if not build.may_publish:
        has_failed = any(len(gate.filter("stops_build")) for gate in gates)
        message = "Results are published only by a build that runs every check and model."
        return pa.table({"message": [message], "stops_build": [has_failed]})

    comments = {name: _comments(build, name, marts[name]) for name in marts}
    comments["build_info"] = _BUILD_INFO
    ledger, in_marts = build.ledger, "warehouse.marts.{}".format
    edition = Edition(
        digest(repr(comments), __version__),
        {name: ledger.content(session, in_marts(name)) for name in marts},
        {
            name: {str(m): each for m, each in ledger.view_months(session, in_marts(name)).items()}
            for name in _RECORDS
        },
    )
    content = digest(edition.layout, edition.tables)
    if content != _published_content(build):
        _write(
            session, build, marts, comments, content, edition.news(Edition.published(build.farm))
        )
        edition.remember(build.farm)
    build.has_published = True
    return pa.table({"message": [f"Published {len(marts)} tables."], "stops_build": [False]})


def _comments(build: RunningBuild, name: str, mart: DuckDBPyRelation) -> dict[str | None, str]:
    texts = descriptions(build.nodes[f"model.bladewatch.{name}"])
    return {column: texts[column] for column in (None, *mart.columns) if column in texts}


def _published_content(build: RunningBuild) -> str | None:
    try:
        with duckdb.connect(build.farm.results, read_only=True) as results:
            return str(results.sql("select content from build_info").fetchall()[0][0])
    except duckdb.Error:
        return None


def _write(
    session: DuckDBPyConnection,
    build: RunningBuild,
    marts: Mapping[str, DuckDBPyRelation],
    comments: Comments,
    content: str,
    news: Mapping[str, str | None] | None,
) -> None:
    """With `news`, which is that of `Edition`, the rest is copied from the published file."""
    Fits.workshop.workers.close()  # Their work is done, and their memory is needed.
    draft = build.farm.scratch / build.farm.results.name
    if news is None:
        news = dict.fromkeys(marts)
    else:
        shutil.copyfile(build.farm.results, draft)
    session.execute(f"attach {literal(draft)} as draft (storage_version '{STORAGE_VERSION}')")
    try:
        with transaction(session):
            for name, first_month in news.items():
                _copy(session, name, marts[name], first_month)
            now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
            values = [build.record.build_id, now, __version__, RESULTS_FORMAT, content]
            columns = ", ".join(f"? as {name}" for name in _BUILD_INFO if name)
            session.execute(f"create or replace table draft.build_info as select {columns}", values)
            created = ["build_info", *(name for name, month in news.items() if not month)]
            describe(session, "draft.main", {name: comments[name] for name in created})
        session.execute("checkpoint draft")
    finally:
        session.execute("detach draft")
    move_into_place(draft, build.farm.results)


def _copy(
    session: DuckDBPyConnection, name: str, mart: DuckDBPyRelation, first_month: str | None
) -> None:
    """All rows from `first_month` on are replaced, so each turbine's stay in the order of time."""
    target = f"draft.main.{identifier(name)}"
    if name not in _RECORDS:
        session.execute(f"create or replace table {target} as {mart.sql_query()}")
        return
    if first_month:
        is_new = f"interval_start >= {literal(first_month)}"
        session.execute(f"delete from {target} where {is_new}")
        mart = mart.filter(is_new)
    else:
        session.execute(f"create or replace table {target} as {mart.limit(0).sql_query()}")
    names = turbine_ids(mart)
    together = max(len(names) * _SORTED_ROWS // max(len(mart), 1), 1)
    with Progress(name, len(names), "turbines") as progress:
        for group in in_groups(names, together):
            theirs = mart.filter(among("turbine_id", group)).order("turbine_id, interval_start")
            session.execute(f"insert into {target} {theirs.sql_query()}")
            progress.advance(len(group))
