"""Bring the landing tables up to date with a farm's files."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import duckdb
from duckdb import DuckDBPyConnection

from bladewatch._errors import FarmError
from bladewatch._farm.files import FOLDERS, FarmFile, list_files, stamp
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.schema import FarmConfig
from bladewatch._sql import transaction
from bladewatch.readers import _store as store
from bladewatch.readers._completeness import farm_faults
from bladewatch.readers._formats.netcdf import Site
from bladewatch.readers._table_landing import land_table
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.recognition import Recogniser, related_sources
from bladewatch.readers._tables.turbines import Turbines

# One wrong setting fails every file of a source in the same way.
_FAILURES_PER_SOURCE = 3
# What a bad file raises. Anything else is a bug.
FILE_FAULTS = (FarmError, OSError, duckdb.IOException, duckdb.InvalidInputException)


@dataclass(frozen=True)
class Outcome:
    path: str
    outcome: str  # parsed, unchanged, removed or failed
    message: str | None = None
    question: Mapping[str, object] = field(default_factory=dict)  # as in `FarmError`


def land(
    con: DuckDBPyConnection, farm: FarmFolder, config: FarmConfig, is_thorough: bool = False
) -> list[Outcome]:
    """What became of each file. After a `failed` one, the tables are not fit to build on.

    A source is given up after a few failures, unless `is_thorough`.
    """
    farm.scratch.mkdir(parents=True, exist_ok=True)
    store.open_store(con)
    try:
        files = {folder: list_files(farm.root, folder) for folder in ("turbines", *FOLDERS)}
    except OSError as error:
        return [Outcome("", "failed", f"{error.filename} cannot be read: {error.strerror}.")]
    present = {file.name for listed in files.values() for file in listed}
    removed = sorted(set(store.known_files(con)) - present)
    if removed:
        with transaction(con):
            store.forget(con, removed)
    outcomes = [Outcome(path, "removed") for path in removed]

    if len(files["turbines"]) != 1:
        found = " and ".join(file.name for file in files["turbines"]) or "none"
        message = f"The farm needs one turbine table, such as turbines.csv, but has {found}."
        return [*outcomes, Outcome("turbines.csv", "failed", message)]
    outcomes += _land_files(
        con, files["turbines"], Recogniser(config, Turbines(), None, farm.scratch)
    )
    if outcomes[-1].outcome == "failed":
        return outcomes
    try:
        turbines = landed_turbines(con, config)
    except FarmError as error:
        return [*outcomes, Outcome("farm.yml", "failed", str(error))]

    recogniser = Recogniser(config, turbines, landed_site(con), farm.scratch)
    for folder in FOLDERS:
        outcomes += _land_files(con, files[folder], recogniser, is_thorough)
    if all(outcome.outcome != "failed" for outcome in outcomes):
        outcomes += [Outcome("", "failed", fault) for fault in farm_faults(con, config, turbines)]
    return outcomes


def land_without_turbines(
    con: DuckDBPyConnection, farm: FarmFolder, config: FarmConfig
) -> list[Outcome]:
    """Read the other files with no turbine listed, so that the rows set aside name them all."""
    farm.scratch.mkdir(parents=True, exist_ok=True)
    store.open_store(con)
    store.forget(con, store.known_files(con))
    # Any grid point will do to see whether a file can be read.
    recogniser = Recogniser(config, Turbines(), (0.0, 0.0), farm.scratch)
    files = [file for folder in FOLDERS for file in list_files(farm.root, folder)]
    return list(_land_files(con, files, recogniser, is_thorough=True))


def landed_turbines(con: DuckDBPyConnection, config: FarmConfig) -> Turbines:
    rows = con.execute(f"select turbine_id, station_id from {store.SCHEMA}.turbines").fetchall()
    if not rows:
        raise FarmError("The turbine table has no rows. List each turbine and its rated power.")
    return Turbines.from_rows(rows, config.turbine_aliases)


def landed_site(con: DuckDBPyConnection) -> Site | None:
    sites = con.execute(
        f"select median(latitude), median(longitude) from {store.SCHEMA}.turbines "
        "having count(latitude) > 0 and count(longitude) > 0"
    ).fetchall()
    return (sites[0][0], sites[0][1]) if sites else None


def _land_files(
    con: DuckDBPyConnection,
    files: list[FarmFile],
    recogniser: Recogniser,
    is_thorough: bool = False,
) -> Iterator[Outcome]:
    known, failures = store.known_files(con), 0
    for file in files:
        try:
            with transaction(con):
                outcome = _land_file(con, file, recogniser, known.get(file.name))
        except FILE_FAULTS as error:
            reason = getattr(error, "strerror", None) or error
            cause = (
                error if isinstance(error, FarmError) else f"{file.name} cannot be read: {reason}"
            )
            yield Outcome(file.name, "failed", str(cause), getattr(error, "question", {}))
            if (failures := failures + 1) == _FAILURES_PER_SOURCE and not is_thorough:
                return
        else:
            yield Outcome(file.name, outcome)


def _land_file(
    con: DuckDBPyConnection,
    file: FarmFile,
    recogniser: Recogniser,
    known: tuple[str, str, str] | None,
) -> str:
    stat = stamp(file.path)
    if not file.path.is_file():
        raise FarmError(f"{file.name} is not an ordinary file. Remove it.")
    if known and known[0] == stat:
        content_hash = known[1]
    else:
        with file.path.open("rb") as content:
            content_hash = hashlib.file_digest(content, "sha256").hexdigest()
    fingerprint = stat, content_hash, _settings_hash(file.folder, recogniser)

    is_unchanged = known is not None and known[1:] == fingerprint[1:]
    if not is_unchanged:
        if known:
            store.forget(con, [file.name])
        _parse(con, file, recogniser)
    if known != fingerprint:
        store.remember_file(con, file.name, fingerprint)
    return "unchanged" if is_unchanged else "parsed"


def _parse(con: DuckDBPyConnection, file: FarmFile, recogniser: Recogniser) -> None:
    names = set()
    for table in recogniser.tables(file):
        if isinstance(table, Layout):
            landed = land_table(con, table, recogniser.config, recogniser.turbines)
        else:
            note = (
                "table_not_read",
                f"No columns of {file.folder} were found, so this was not read.",
            )
            landed = store.LandedTable(table.name, table.heading.names, notes=[note])
        if landed.source_file in names:
            raise FarmError(f"{landed.source_file} is in its archive twice. Pack it again.")
        names.add(landed.source_file)
        store.remember_table(con, file.name, landed)


def _settings_hash(folder: str, recogniser: Recogniser) -> str:
    """Changes with whatever in the farm decides how this folder's files are read."""
    config = recogniser.config
    settings = [
        [config.options(source).model_dump(mode="json") for source in related_sources(folder)],
        config.timezone,
        config.all_settings()["max_unreadable_pct"],
        recogniser.site if folder == "era5" else recogniser.turbines.spellings,
    ]
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()
