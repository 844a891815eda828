"""Time and peak memory of landing a workbook with stray cells, and of any others that are named.

    python -m benchmarks.speed.stray_cells [WORKBOOK ...]

Each file is read in a process of its own. The memory includes the imports; the time does not.
A named workbook is read into text columns, so that it needs no farm.
"""

import argparse
import runpy
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import duckdb

from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._project import PROJECT_DIR
from bladewatch.readers._formats.containers import Opener
from bladewatch.readers._landing import land


def _land(con: duckdb.DuckDBPyConnection, path: Path) -> str:
    farm = FarmFolder(path.parents[1])
    con.execute("attach ':memory:' as warehouse")
    if any(outcome.message for outcome in land(con, farm, load_config(farm))):
        return "refused"
    return f"{len(con.table('warehouse.landing.scada'))} records"


def _read(con: duckdb.DuckDBPyConnection, path: Path) -> str:
    count = 0
    with tempfile.TemporaryDirectory() as scratch:
        for table in Opener(Path(scratch), len, None, "", None).tables(path.name, path):
            table.load(con, list(range(len(table.heading.names))))
            count += len(con.table("raw"))
    return f"{count:,} rows"


def _measure(job: Callable[[duckdb.DuckDBPyConnection, Path], str], path: Path) -> str:
    started = time.monotonic()
    outcome = job(duckdb.connect(), path)
    seconds = time.monotonic() - started
    # Linux's own figure. That of getrusage would include the parent's.
    peak_kb = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return (
        f"{path.stat().st_size / 1e3:,.0f} kB, {outcome}, {seconds:.2f} s, {peak_kb / 1024:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbooks", nargs="*", type=Path)
    given = parser.parse_args()
    made = runpy.run_path(str(PROJECT_DIR / "tests" / "support" / "workbooks.py"))
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        farm = Path(folder)
        (farm / "farm.yml").write_text("sources: {scada: {decimal: '.'}}\n")
        (farm / "turbines.csv").write_text("turbine_id,rated_power_kw\nT1,2000\nT2,2000\n")
        (path := farm / "scada" / "book.xls").parent.mkdir()
        for case, write in (made["STRAYS"] | made["FLOODS"]).items():
            path.write_bytes(write())
            print(f"{case}: {pool.submit(_measure, _land, path).result()}")
        for path in given.workbooks:
            print(f"{path.name}: {pool.submit(_measure, _read, path).result()}")


if __name__ == "__main__":
    main()
