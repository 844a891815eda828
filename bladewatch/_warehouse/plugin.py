"""The dbt-duckdb plugin. It lets a plain `dbt build` start with nothing run before it."""

import json
import shutil
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from bladewatch._build.record import BuildRecord
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FARM_VARIABLE, FarmFolder
from bladewatch._farm.loading import load_config

_PUBLISHING_STEP = "published_tables"
_NOISE = "Invalid Input Error: "


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        farm = FarmFolder.from_environment()
        if not farm.config.is_file():
            raise DbtRuntimeError(f"{FARM_VARIABLE} is {farm.root}, which has no farm.yml.")
        try:
            farm.create_output()
        except (FarmError, OSError) as error:
            raise DbtRuntimeError(str(error)) from None
        config["temp_directory"] = str(farm.output / "spill")

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        conn.create_function("bladewatch_begin_build", _begin_build, side_effects=True)
        conn.create_function("bladewatch_finish_build", _finish_build, side_effects=True)


def _begin_build(build_id: str) -> str:
    """Record that a build runs. Returns what is wrong with `farm.yml`, or nothing."""
    farm = FarmFolder.from_environment()
    shutil.rmtree(farm.scratch, ignore_errors=True)
    farm.scratch.mkdir()
    record = BuildRecord(build_id)
    record.write(farm)
    try:
        load_config(farm)
    except FarmError as error:
        record.fail(farm, "farm.yml", str(error))
        return str(error)
    return ""


def _finish_build(steps_json: str) -> str:
    """Record how dbt's steps ended. Returns the build's status."""
    farm = FarmFolder.from_environment()
    shutil.rmtree(farm.scratch, ignore_errors=True)
    record = BuildRecord.read(farm)
    if record is None or record.status != "running":
        return "failed"
    steps = json.loads(steps_json)
    record.errors = [
        {"step": step["name"], "message": (step["message"] or "").split(_NOISE)[-1]}
        for step in steps
        if step["status"] in ("error", "fail")
    ]
    if any(step["name"] == _PUBLISHING_STEP and step["status"] == "success" for step in steps):
        record.finish(farm, "published")
    else:
        record.finish(farm, "failed" if record.errors else "not_published")
    return record.status
