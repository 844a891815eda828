"""The builds of a first hour, beside those of another commit.

    python -m benchmarks.speed.beside_release LA_HAUTE_BORNE [--against 60eab1d] [--rounds 3]

Three turbines are built over two days. La Haute Borne is built with its one study but without its
last day, then with nothing new, and then with that day, which lies within the study. The versions
take turns, so that a busy machine slows both alike.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.farms.warehouse_runs import write_la_haute_borne
from bladewatch._project import PROJECT_DIR
from bladewatch.simulation import Scenario, simulate


def _unpacked(commit: str, folder: Path) -> Path:
    archive = folder.with_suffix(".tar")
    subprocess.run(["git", "archive", "--output", archive, commit], cwd=PROJECT_DIR, check=True)
    shutil.unpack_archive(archive, folder)
    return folder


def _build(code: Path, farm: Path, cache: Path) -> dict[str, float]:
    variables = {"PYTHONPATH": str(code), "XDG_CACHE_HOME": str(cache), "HOME": str(cache)}
    started, used = time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(
        [sys.executable, "-P", "-m", "bladewatch", "build", farm, "--quiet"],
        env=os.environ | variables | {"PYTHONDONTWRITEBYTECODE": ""},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    cpu_s = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used
    return {"wall_s": time.monotonic() - started, "cpu_s": cpu_s}


def _write_farms(source: Path, work: Path) -> None:
    simulate(Scenario(turbine_count=3, days=2)).write(work / "small")
    write_la_haute_borne(source, work / "real", None)
    [path] = (work / "real" / "scada").iterdir()
    scada = pd.read_csv(path, dtype=str)
    days = pd.to_datetime(scada["Date_time"], utc=True).dt.date
    path.unlink()
    scada[days < days.max()].to_csv(work / "real" / "scada" / "history.csv", index=False)
    scada[days == days.max()].to_csv(work / "day.csv", index=False)


def _steps(work: Path) -> Iterator[tuple[str, Path]]:
    """Each leaves a farm ready to be built."""
    small, real = work / "small", work / "real"
    for farm in (small, real):
        shutil.rmtree(farm / "output", ignore_errors=True)
    (real / "scada" / "day.csv").unlink(missing_ok=True)
    yield "Two days", small
    yield "La Haute Borne", real
    yield "Nothing new", real
    shutil.copy(work / "day.csv", real / "scada")
    yield "A new day", real


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="The folder with La Haute Borne's files.")
    parser.add_argument("--against", default="60eab1d")
    parser.add_argument("--rounds", type=int, default=3)
    given, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        _write_farms(given.source, work)
        codes = {"other": _unpacked(given.against, work / "other"), "this": PROJECT_DIR}
        for name, code in codes.items():  # Python compiles the sources, and dbt parses the project.
            shutil.rmtree(work / "small" / "output", ignore_errors=True)
            print(name, "with an empty cache", _build(code, work / "small", work / "cache"))
        for turn in range(given.rounds):
            for name, code in codes.items():
                for step, farm in _steps(work):
                    times = _build(code, farm, work / "cache")
                    rows.append({"step": step, "turn": turn, "code": name} | times)
                    print(rows[-1], flush=True)
    table = pd.DataFrame(rows).pivot_table(index=["step", "turn"], columns="code", sort=False)
    table["share", "wall"] = table["wall_s", "this"] / table["wall_s", "other"]
    print(table.groupby("step", sort=False).median().round(2).to_string())


if __name__ == "__main__":
    main()
