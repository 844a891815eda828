"""Run `dbt build` for one farm."""

import hashlib
import os
import shutil
import subprocess
import sys
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO

from bladewatch import __version__
from bladewatch._build.lock import locked
from bladewatch._build.record import BuildRecord
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FARM_VARIABLE, FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._project import PROJECT_DIR

# dbt makes millions of small objects that all stay. Python would search them for garbage often, and
# for over a second at its exit.
_DBT = """
import atexit, gc
gc.set_threshold(200_000)
atexit.register(gc.freeze)
from dbt.cli.main import cli
cli(prog_name="dbt")
"""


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
        previous = BuildRecord.read(farm)

    # dbt has its own process because it keeps the warehouse locked for as long as that lives.
    command = [sys.executable, "-P", "-c", _DBT]
    environment = _environment(farm) | dict(variables or {})
    exit_status = subprocess.call(
        [*command, "build", *dbt_arguments], env=environment, stdout=log, stderr=log
    )

    if exit_status == 0 and (record := BuildRecord.read(farm)) and record != previous:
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


def _environment(farm: FarmFolder) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    return inherited | {
        FARM_VARIABLE: str(farm.root),
        "DBT_PROJECT_DIR": str(PROJECT_DIR),
        "DBT_PROFILES_DIR": str(PROJECT_DIR),
        "DBT_TARGET_PATH": str(target_folder(farm)),
        "DBT_LOG_PATH": str(farm.output / "dbt"),
        "PYTHONUTF8": "1",
    }
