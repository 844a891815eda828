"""The dbt-duckdb plugin. It lets a plain `dbt build` start with nothing run before it."""

import json
import shutil
from contextlib import suppress
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig
from dbt_common.exceptions import DbtRuntimeError
from duckdb.sqltypes import INTEGER

from bladewatch._build.lock import lock_farm
from bladewatch._build.resources import Resources
from bladewatch._build.running import WAREHOUSE_FORMAT, RunningBuild
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._farm.schema import Compute
from bladewatch._incremental.models import Model

# DuckDB begins a file with three headers of 4 kB. One that is shorter was cut off at its birth.
_HEADER_BYTES = 3 * 4096


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self._farm_lock: object = None

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        try:
            self._farm = farm = FarmFolder.from_environment()
            farm.require_config()
            self._farm_lock = self._farm_lock or lock_farm(farm)
        except (FarmError, OSError) as error:
            raise DbtRuntimeError(str(error)) from None
        creds.attach[0].path = str(farm.warehouse)
        if farm.warehouse.exists() and farm.warehouse.stat().st_size < _HEADER_BYTES:
            farm.warehouse.unlink()
        shutil.rmtree(spill := farm.output / "spill", ignore_errors=True)
        compute = Compute()
        with suppress(FarmError):  # The first hook reports it.
            compute = load_config(farm).compute
        config |= Resources.of(compute).duckdb_options | {"temp_directory": str(spill)}

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        def begin(build_id: str, warehouse_format: int, full_refresh: bool) -> str:
            return RunningBuild(self._farm, build_id, conn).begin(warehouse_format, full_refresh)

        def finish(steps_json: str) -> str:
            return RunningBuild.current.finish(json.loads(steps_json))

        conn.create_function("bladewatch_format", lambda: WAREHOUSE_FORMAT, [], INTEGER)
        conn.create_function("bladewatch_begin_build", begin, side_effects=True)
        conn.create_function("bladewatch_finish_build", finish, side_effects=True)

    def store(self, target_config: TargetConfig) -> None:
        """What the macro `ask_plugin` calls."""
        step: Any = target_config.config
        relation = f"warehouse.{target_config.relation.schema}.{target_config.relation.identifier}"
        model = Model(relation, step["code"], step["is_python"], step["comments"])
        try:
            step["outcome"] = RunningBuild.current.materialize(step["action"], model, step["meta"])
        except duckdb.Error as error:
            step["error"] = str(error)
