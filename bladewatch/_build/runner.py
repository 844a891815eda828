"""Run `dbt build` for one farm."""

import hashlib
import os
import shutil
import subprocess
import sys
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from platformdirs import user_cache_path

from bladewatch import __version__
from bladewatch._build import unchanged
from bladewatch._build.lock import AlreadyRunningError, locked
from bladewatch._build.record import BuildRecord
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FARM_VARIABLE, FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._incremental.processes import ONE_BLAS_THREAD
from bladewatch._project import PROJECT_DIR

_DBT = "from bladewatch._build.dbt_process import main; main()"
# dbt's options that change only what it prints. With any other, it is always started.
_OUTPUT_OPTIONS = frozenset({"--quiet", "-q", "--use-colors", "--no-use-colors"})


def run_build(
    farm: FarmFolder,
    dbt_arguments: Sequence[str] = (),
    variables: Mapping[str, str] | None = None,
    log: IO[bytes] | None = None,
) -> BuildRecord:
    """Build the farm and return how that ended.

    Raises `FarmError` for a bad `farm.yml`, or if another build of the farm is running.
    """
    farm.require_config()
    own_record = BuildRecord(str(uuid.uuid4()))
    with locked(farm):
        try:
            load_config(farm)
        except FarmError as error:
            own_record.fail(farm, "farm.yml", str(error))
            raise
        previous, inputs = BuildRecord.read(farm), unchanged.inputs_digest(farm)
        is_plain = _OUTPUT_OPTIONS.issuperset(dbt_arguments)
        if is_plain and previous and unchanged.is_settled(farm, inputs, previous):
            return unchanged.repeat(farm, inputs, previous, own_record)

    # dbt has its own process because it keeps the warehouse locked for as long as that lives.
    command = [sys.executable, "-c", _DBT]
    environment = _environment(farm, is_logged=log is not None) | dict(variables or {})
    with _shared_parse(farm):
        exit_status = subprocess.call(
            [*command, "build", *dbt_arguments], env=environment, stdout=log, stderr=log
        )

    if exit_status == 0 and (record := BuildRecord.read(farm)) and record != previous:
        if is_plain and record.status == "published":
            with suppress(AlreadyRunningError), locked(farm):
                unchanged.settle(farm, inputs, record)
        return record
    with locked(farm):  # If another build got in before dbt, the record is that one's.
        record = BuildRecord.read(farm)
        if record is None or record == previous:
            record = own_record
        if record.status == "running":
            shutil.rmtree(farm.scratch, ignore_errors=True)
            record.fail(farm, "dbt", f"dbt ended early, with exit status {exit_status}.")
    return record


def target_folder(farm: FarmFolder) -> Path:
    """dbt's parse cache holds absolute paths, so each installation has its own."""
    installation = hashlib.sha256(os.fsencode(f"{PROJECT_DIR} {__version__}")).hexdigest()[:8]
    return farm.output / "dbt" / f"target-{installation}"


@contextmanager
def _shared_parse(farm: FarmFolder) -> Iterator[None]:
    """dbt's parse of the project holds nothing of a farm, so a new farm starts from the latest.

    dbt checks it against the project's files, and parses them afresh if it cannot be used.
    """
    own = target_folder(farm) / "partial_parse.msgpack"
    shared = user_cache_path("bladewatch") / f"{own.parent.name}.msgpack"
    if not own.exists():
        _copy(shared, own)
    before = own.exists() and own.stat().st_mtime_ns
    yield
    if own.exists() and (own.stat().st_mtime_ns != before or not shared.exists()):
        _copy(own, shared)


def _copy(source: Path, target: Path) -> None:
    """Whole or not at all. A build does without a cache that it cannot read or write."""
    draft = target.with_suffix(f".{uuid.uuid4().hex}")
    with suppress(OSError):
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            shutil.copyfile(source, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _environment(farm: FarmFolder, is_logged: bool) -> dict[str, str]:
    encoding = "utf-8" if is_logged else getattr(sys.stdout, "encoding", None) or "utf-8"
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    own = {
        FARM_VARIABLE: str(farm.root),
        "DBT_PROJECT_DIR": str(PROJECT_DIR),
        "DBT_PROFILES_DIR": str(PROJECT_DIR),
        "DBT_TARGET_PATH": str(target_folder(farm)),
        "DBT_LOG_PATH": str(farm.output / "dbt"),
        # Each takes half a second. `--log-level-file debug` and `--write-json` bring them back.
        "DBT_LOG_LEVEL_FILE": "info",
        "DBT_WRITE_JSON": "false",
        # No process of a build imports from the folder that the user happens to be in.
        "PYTHONSAFEPATH": "1",
        "PYTHONUTF8": "1",
        # dbt and its workers write into this process's output, so they do it in the same way.
        "PYTHONIOENCODING": f"{encoding}:backslashreplace",
    }
    return inherited | ONE_BLAS_THREAD | own
