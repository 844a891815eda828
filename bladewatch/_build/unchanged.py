"""Know, without starting dbt, that a build would change nothing.

A build that has published is settled: a digest is kept of all that it read, and of the files that
it left. It stands for as long as both are the same. In any doubt, dbt is started.
"""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from bladewatch._build.record import BuildRecord, write_json
from bladewatch._farm.files import FOLDERS, list_files, stamp
from bladewatch._farm.folder import FarmFolder
from bladewatch._incremental.digests import digest, reads_outside
from bladewatch._project import PROJECT_DIR

_PACKAGE = Path(__file__).parents[1]
# As in dbt_project.yml, with dbt's default for snapshots.
_DBT_CODE = ("models", "python_models", "macros", "tests/dbt", "snapshots")
_DBT_PACKAGES = ("packages.yml", "dependencies.yml")
_DBT_FILES = ("dbt_project.yml", "profiles.yml", ".dbtignore", *_DBT_PACKAGES)
# The ways in which a model that was added to the project can ask for more than its tables, or for
# a run in every build.
_ASKS_OUTSIDE = re.compile(
    r"env_var|run_started_at|modules\.datetime|reads_files|external_location"
    r"|p(re|ost)[-_]hook|materialized\W+(table|incremental|external)"
)


def inputs_digest(farm: FarmFolder) -> str | None:
    """Of the farm, the code and the installed libraries. None if a file cannot be looked at."""
    try:
        files = [file for name in ("turbines", *FOLDERS) for file in list_files(farm.root, name)]
        code = [
            *_PACKAGE.rglob("*.py"),
            *filter(Path.is_file, map(PROJECT_DIR.joinpath, _DBT_FILES)),
        ]
        code += _project_files(*_DBT_CODE, "seeds", "expectations")
        return digest(
            str(farm.root),
            farm.config.read_bytes(),
            [(file.name, stamp(file.path)) for file in files],
            [(str(path), hashlib.sha256(path.read_bytes()).hexdigest()) for path in sorted(code)],
            sys.version,
            sorted({each.name for place in sys.path for each in Path(place).glob("*.dist-info")}),
        )
    except OSError:
        return None


def is_settled(farm: FarmFolder, inputs: str | None, latest: BuildRecord) -> bool:
    with suppress(OSError, ValueError):
        return bool(json.loads(farm.settled.read_bytes()) == _state(farm, inputs, latest))
    return False


def settle(farm: FarmFolder, inputs: str | None, record: BuildRecord) -> None:
    """Call it with the lock held. `inputs` are from before the build, and must not have moved."""
    with suppress(OSError):
        is_latest = BuildRecord.read(farm) == record
        is_steady = inputs is not None and inputs == inputs_digest(farm)
        if is_latest and is_steady and _reads_only_the_farm():
            write_json(farm.settled, _state(farm, inputs, record))


def repeat(
    farm: FarmFolder, inputs: str | None, settled: BuildRecord, new: BuildRecord
) -> BuildRecord:
    """Write the record of a build that had nothing to do."""
    read = settled.inputs | {"changed_files": []}
    record = replace(new, inputs=read, versions=settled.versions, settings=settled.settings)
    record.finish(farm, "published")
    write_json(farm.settled, _state(farm, inputs, record))
    return record


def _state(farm: FarmFolder, inputs: str | None, record: BuildRecord) -> dict[str, object]:
    left = [*farm.output.glob("*.duckdb*"), farm.reported]
    return {
        "build_id": record.build_id,
        "inputs": inputs,
        "outputs": {path.name: stamp(path) for path in left},
    }


def _project_files(*folders: str) -> Iterator[Path]:
    for folder in folders:
        for place, _, names in os.walk(PROJECT_DIR / folder, followlinks=True):
            yield from (Path(place, name) for name in names if not name.endswith(".pyc"))


def _reads_only_the_farm() -> bool:
    """Bladewatch's own models do. One that a user has put among them may not."""
    if any((PROJECT_DIR / name).exists() for name in _DBT_PACKAGES):
        return False
    for path in _project_files(*_DBT_CODE):
        text = path.read_text(encoding="utf-8", errors="replace")
        is_uncached = path.suffix == ".py" and 'materialized="cached"' not in text
        if is_uncached or _ASKS_OUTSIDE.search(text):
            return False
        if path.suffix == ".sql" and reads_outside(text):
            return False
    return True
