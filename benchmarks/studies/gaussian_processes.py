"""CPU time and memory of the Gaussian-process and kernel methods on DSWE's data.

    python -m benchmarks.studies.gaussian_processes FOLDER [--dswe-python PYTHON]
    python -m benchmarks.studies.gaussian_processes FARM --planted

FOLDER holds data1.csv.gz and data2.csv.gz. PYTHON is that of an environment with `dswe==0.1.3` and
`numpy<2`. Each job runs in a process of its own, on one thread.

With `--planted`, FARM is a built farm. For each turbine and each year, half and quarter against the
one before, it gives how much of a loss of 3 % at part load the two methods find, and what they find
with nothing planted, net of the other turbines.
"""

import argparse
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from importlib import import_module
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# After a row number: wind speed, direction, density, turbulence, shear and power.
TWO, FIVE, POWER = [1, 3], [1, 2, 3, 4, 5], 6
TRAINING_ROWS = 42_542
PLANTED_PCT = -3

Table = NDArray[np.float64]


def held_out_error(predicted: Table, one: Table) -> str:
    return f"RMSE {np.sqrt(np.mean((predicted - one[TRAINING_ROWS:, POWER]) ** 2)):.3f}"


def our_jobs(one: Table, two: Table) -> dict[str, Callable[[], str]]:
    from bladewatch.methods import (
        AdditiveKernelModel,
        TempGP,
        WeatherRecords,
        compare_power_curves,
        decompose_energy,
    )

    def five(table: Table) -> WeatherRecords:
        return WeatherRecords(table[:, FIVE], table[:, POWER], circular=(1,))

    def comparison() -> str:
        first, second = (WeatherRecords(each[:, TWO], each[:, POWER]) for each in (one, two))
        found = compare_power_curves(first, second)
        return (
            f"{found.change.change_pct:.2f} %, statistical {found.statistical_difference_pct:.2f} %"
        )

    def temp_gp() -> str:
        model = TempGP(five(one[:TRAINING_ROWS]))
        return held_out_error(model.predict(one[TRAINING_ROWS:, FIVE]), one)

    def kernel_model() -> str:
        model = AdditiveKernelModel(five(one[:TRAINING_ROWS]))
        return held_out_error(model.predict(one[TRAINING_ROWS:, FIVE]), one)

    def decomposition() -> str:
        found = decompose_energy(
            five(one), five(two), cut_in_ms=5, rated_ms=12, cut_out_ms=25, trimming="lowest_wind"
        )
        return f"turbine {found.turbine_pct:.2f} %, weather {found.weather_pct:.2f} %"

    return {
        "comparison": comparison,
        "tempGP": temp_gp,
        "decomposition": decomposition,
        "kernel model": kernel_model,
    }


def their_jobs(one: Table, two: Table) -> dict[str, Callable[[], str]]:
    dswe = import_module("dswe")

    def comparison() -> str:
        inputs, powers = [each[:, TWO] for each in (one, two)], [one[:, POWER], two[:, POWER]]
        return f"{dswe.ComparePCurve(inputs, powers, testcol=[0, 1]).weighted_diff} %"

    def temp_gp() -> str:
        model = dswe.TempGP().fit(one[:TRAINING_ROWS, FIVE], one[:TRAINING_ROWS, POWER])
        return held_out_error(model.predict(one[TRAINING_ROWS:, FIVE]), one)

    return {"comparison": comparison, "tempGP": temp_gp}


def run_job(folder: Path, side: str, job: str) -> None:
    one, two = (np.loadtxt(folder / f"data{n}.csv.gz", delimiter=",", skiprows=1) for n in (1, 2))
    work = (our_jobs if side == "Bladewatch" else their_jobs)(one, two)[job]
    started = time.process_time()
    result = work()
    cpu_s = time.process_time() - started
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{side:10} {job:13} {cpu_s:6.1f} s {peak_gb:5.2f} GB  {result}", flush=True)


def planted_cases(farm: Path) -> Iterator[dict[str, object]]:
    import duckdb
    import pandas as pd

    from bladewatch._warehouse.studies.comparisons.comparers import CurveComparer, EnergyComparer
    from bladewatch._warehouse.studies.study_records import RecordSource
    from bladewatch.methods import InsufficientDataError

    warehouse = duckdb.connect(farm / "output" / "warehouse.duckdb", read_only=True)
    source = RecordSource(warehouse.table("preparation.int_records_flagged"), block_days=7)
    [(first, last)] = source.records.aggregate(
        "min(interval_start), max(interval_start)"
    ).fetchall()
    turbines = (
        warehouse.sql(
            "from staging.stg_turbines semi join preparation.int_records_flagged using (turbine_id)"
        )
        .to_arrow_table()
        .to_pylist()
    )
    for months, turbine, comparer in product((12, 6, 3), turbines, (CurveComparer, EnergyComparer)):
        name = turbine["turbine_id"]
        edges = pd.date_range(first, last + timedelta(1), freq=f"{months}MS", normalize=True).date
        for before, after in pairwise((a, b - timedelta(1)) for a, b in pairwise(edges)):
            old = source.fetch(name, before)
            frames = [source.fetch(name, after, planted_pct) for planted_pct in (0, PLANTED_PCT)]
            compare = comparer(turbine, {"trim_lowest_winds": 0}).compare
            try:
                found = [compare([old, frame])[0] for frame in frames]
            except InsufficientDataError:
                continue
            true = frames[1]["power_kw"].sum() / frames[0]["power_kw"].sum() - 1
            for figure in ("change", "energy_change"):
                plain, planted = (getattr(each, figure).change_pct for each in found)
                yield {
                    "method": comparer.__name__,
                    "figure": figure,
                    "months": months,
                    "after": after,
                    "plain": plain,
                    "recovered": 100 * ((100 + planted) / (100 + plain) - 1) / true,
                }


def report_planted(farm: Path) -> None:
    import pandas as pd

    rows = pd.DataFrame(planted_cases(farm))
    fleet = rows.groupby(["method", "figure", "after"])["plain"]
    others = (fleet.transform("sum") - rows["plain"]) / (fleet.transform("count") - 1)
    groups = rows.assign(net=rows["plain"] - others).groupby(["method", "months", "figure"])
    table = groups["recovered"].agg(["count", "median", "min", "max"]).add_prefix("recovered ")
    table["RMS unplanted"] = groups["net"].agg(lambda net: (net**2).mean() ** 0.5)
    print(table.round(2).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dswe-python")
    parser.add_argument("--planted", action="store_true")
    parser.add_argument("--job", nargs=2, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.planted:
        report_planted(given.folder)
        return
    if given.job:
        run_job(given.folder, *given.job)
        return
    runs = [
        (sys.executable, "Bladewatch", job)
        for job in ("comparison", "tempGP", "decomposition", "kernel model")
    ]
    if given.dswe_python:
        runs += [(given.dswe_python, "dswe", job) for job in ("comparison", "tempGP")]
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    for python, *job in runs:
        subprocess.run([python, __file__, given.folder, "--job", *job], env=one_thread, check=True)


if __name__ == "__main__":
    main()
