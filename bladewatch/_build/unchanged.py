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
from itertools import chain
from pathlib import Path

import yaml

from bladewatch._build.record import BuildRecord, write_json
from bladewatch._farm.files import FOLDERS, list_files, stamp
from bladewatch._farm.folder import FarmFolder
from bladewatch._incremental.digests import digest, reads_outside
from bladewatch._project import PROJECT_DIR

_PACKAGE = Path(__file__).parents[1]
# Where dbt looks unless dbt_project.yml says otherwise.
_DBT_DEFAULTS = {
    "model-paths": ["models"],
    "macro-paths": ["macros"],
    "seed-paths": ["seeds"],
    "snapshot-paths": ["snapshots"],
    "test-paths": ["tests"],
}
_DBT_PACKAGES = ("packages.yml", "dependencies.yml")
_DBT_SETTINGS = ("dbt_project.yml", "profiles.yml")
_DBT_FILES = (*_DBT_SETTINGS, ".dbtignore", *_DBT_PACKAGES)
# The ways in which a model that was added to the project can ask for more than its tables, or for
# a run in every build.
_ASKS_OUTSIDE = re.compile(
    r"env_var|run_started_at|modules\.datetime|external_location"
    r"|p(re|ost)[-_]hook|materialized\W+(incremental|external)"
)
# dbt_project.yml says these of Bladewatch's own folders.
_ASKS_A_RUN = re.compile(r"reads_files|materialized\W+table")


def inputs_digest(farm: FarmFolder) -> str | None:
    """Of the farm, the code and the installed libraries. None if a file cannot be looked at."""
    try:
        files = [file for name in ("turbines", *FOLDERS) for file in list_files(farm.root, name)]
        code = [
            *_PACKAGE.rglob("*.py"),
            *filter(Path.is_file, map(PROJECT_DIR.joinpath, _DBT_FILES)),
        ]
        code += _project_files(*chain(*_dbt_folders().values()), "expectations")
        return digest(
            str(farm.root),
            farm.config.read_bytes(),
            [(file.name, stamp(file.path)) for file in files],
            [(str(path), hashlib.sha256(path.read_bytes()).hexdigest()) for path in sorted(code)],
            sys.version,
            sorted({each.name for place in sys.path for each in Path(place).glob("*.dist-info")}),
        )
    except (OSError, yaml.YAMLError, ValueError):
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


def _dbt_folders() -> dict[str, list[str]]:
    project = yaml.safe_load((PROJECT_DIR / "dbt_project.yml").read_bytes())
    if not isinstance(project, dict):
        raise ValueError("dbt will say what is wrong with its project")
    folders = {key: project.get(key, default) for key, default in _DBT_DEFAULTS.items()}
    if not all(isinstance(paths, list) for paths in folders.values()):
        raise ValueError("dbt will say what is wrong with its folders")
    return {key: [*map(str, paths)] for key, paths in folders.items()}


def _project_files(*folders: str) -> Iterator[Path]:
    for folder in folders:
        for place, _, names in os.walk(PROJECT_DIR / folder, followlinks=True):
            yield from (Path(place, name) for name in names if not name.endswith(".pyc"))


def _reads_only_the_farm() -> bool:
    """Bladewatch's own models do. One that a user has put among them may not."""
    if any((PROJECT_DIR / name).exists() for name in _DBT_PACKAGES):
        return False
    if any(_ASKS_OUTSIDE.search(_text(PROJECT_DIR / name)) for name in _DBT_SETTINGS):
        return False
    code = (paths for key, paths in _dbt_folders().items() if key != "seed-paths")
    for path in _project_files(*chain(*code)):
        text = _text(path)
        is_uncached = path.suffix == ".py" and 'materialized="cached"' not in text
        if is_uncached or _ASKS_OUTSIDE.search(text) or _ASKS_A_RUN.search(text):
            return False
        if path.suffix == ".sql" and reads_outside(text):
            return False
    return True


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
