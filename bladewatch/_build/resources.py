"""The cores, memory and cluster that a build uses."""

import os
from dataclasses import dataclass

import loky

from bladewatch._farm.schema import Compute

# A fleet shares the machine out between its farms, and keeps their fits off the cluster it runs on.
CORES_VARIABLE = "BLADEWATCH_CORES"

_GB_PER_CORE = 2


@dataclass(frozen=True)
class Resources:
    cores: int
    memory_gb: float
    scheduler: str | None

    @classmethod
    def of(cls, asked: Compute) -> "Resources":
        if cores := os.environ.get(CORES_VARIABLE):
            return cls(int(cores), asked.memory_gb, None)
        usual = min(loky.cpu_count(), int(asked.memory_gb // _GB_PER_CORE))
        return cls(asked.cores or usual, asked.memory_gb, asked.scheduler)

    @property
    def duckdb_options(self) -> dict[str, object]:
        """The other half is for Python, whose memory DuckDB's limit does not cover."""
        return {"threads": self.cores, "memory_limit": f"{round(500 * self.memory_gb)}MB"}
