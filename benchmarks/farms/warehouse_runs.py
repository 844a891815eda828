"""Build farms as a user would, and read their tables."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

import duckdb
import pandas as pd
import yaml

from bladewatch._build.resources import CORES_VARIABLE
from bladewatch._incremental.processes import ONE_THREAD


def configure(farm: Path, **keys: object) -> None:
    """Replace top-level keys of farm.yml."""
    path = farm / "farm.yml"
    config = yaml.safe_load(path.read_text(encoding="utf-8")) | keys
    path.write_text(yaml.safe_dump(config), encoding="utf-8")


def build(farm: Path, *models: str, afresh: bool = False) -> None:
    """Run the given dbt selections, or everything. Benchmarks run several farms side by side."""
    command = [sys.executable, "-m", "bladewatch", "build", str(farm), "--quiet", "--threads", "1"]
    one_thread = os.environ | ONE_THREAD | {CORES_VARIABLE: "1"}
    selection = ["--select", *models, "--indirect-selection", "empty"] if models else []
    command += ["--write-json", *["--full-refresh"] * afresh]
    done = subprocess.run([*command, *selection], env=one_thread, capture_output=True, check=False)
    record = yaml.safe_load((farm / "output" / "last_build.json").read_text(encoding="utf-8"))
    if record["status"] not in ("published", "not_published"):
        raise RuntimeError(f"{farm} did not build:\n{done.stdout.decode()[-3000:]}")


def read(farm: Path, table: str) -> pd.DataFrame:
    """A table of the warehouse, which a run of only some models updates too."""
    with duckdb.connect(farm / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        return warehouse.table(table).df()


def period(days: tuple[object, object]) -> Mapping[str, str]:
    return {"from": str(days[0]), "to": str(days[1])}


def write_la_haute_borne(
    source: Path, farm: Path, plant: tuple[str, str, str, Callable[[pd.Series], pd.Series]] | None
) -> None:
    """`plant` is a turbine, a first day, a column of the SCADA file and what becomes of it."""
    example = ["example", "la-haute-borne", str(farm), "--from", str(source)]
    subprocess.run([sys.executable, "-m", "bladewatch", *example], check=True, capture_output=True)
    if plant:
        name, first_day, column, change = plant
        [path] = (farm / "scada").iterdir()
        scada = pd.read_csv(path)
        rows = (scada["Wind_turbine_name"] == name) & (scada["Date_time"] >= first_day)
        scada.loc[rows, column] = change(scada.loc[rows, column])
        path.unlink()
        scada.to_csv(farm / "scada" / "planted.csv", index=False)
