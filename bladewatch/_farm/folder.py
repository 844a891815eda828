"""The fixed places in a farm folder."""

import os
from dataclasses import dataclass
from pathlib import Path

from bladewatch._errors import FarmError

FARM_VARIABLE = "BLADEWATCH_FARM"


@dataclass(frozen=True)
class FarmFolder:
    root: Path

    @classmethod
    def from_environment(cls) -> "FarmFolder":
        """The farm that dbt was started for."""
        if not (root := os.environ.get(FARM_VARIABLE)):
            raise FarmError(f"Set {FARM_VARIABLE} to the farm's folder.")
        return cls(Path(root).expanduser().absolute())

    def require_config(self) -> None:
        if not self.config.is_file():
            raise FarmError(f"{self.root} is not a farm: it has no farm.yml.")

    def create_output(self) -> None:
        if "?" in str(self.root.resolve()):
            raise FarmError(f"DuckDB cannot write to a path with a question mark: {self.root}")
        self.output.mkdir(exist_ok=True)

    @property
    def config(self) -> Path:
        return self.root / "farm.yml"

    @property
    def output(self) -> Path:
        return self.root / "output"

    @property
    def results(self) -> Path:
        return self.output / "results.duckdb"

    @property
    def report(self) -> Path:
        return self.output / "report"

    @property
    def warehouse(self) -> Path:
        return self.output / "warehouse.duckdb"

    @property
    def last_build(self) -> Path:
        return self.output / "last_build.json"

    @property
    def history(self) -> Path:
        return self.output / "builds"

    @property
    def reported(self) -> Path:
        return self.output / "reported.json"

    @property
    def settled(self) -> Path:
        return self.output / "settled.json"

    @property
    def fits(self) -> Path:
        return self.output / "fits"

    @property
    def scratch(self) -> Path:
        return self.output / "scratch"
