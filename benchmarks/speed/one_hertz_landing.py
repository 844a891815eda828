"""Landing and aggregating a turbine-year of 1 Hz Parquet, beside a bare DuckDB scan of it.

    python -m benchmarks.speed.one_hertz_landing [--days 365] [--drop-pct 0] [--empty-pct 0]
        [--repeats 3]

Each side runs in a process of its own, whose CPU time and peak memory are taken from the system.
Bladewatch's side is dbt itself, up to `stg_sample_intervals`, less the same run on one day of
samples, which is its fixed start.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import duckdb

SIGNALS = {
    "power_kw": "1000 + 900 * sin(i / 5e3) + 100 * random()",
    "wind_speed_ms": "8 + 4 * sin(i / 5e3) + random()",
    "wind_direction_deg": "(i / 300 + 20 * random()) % 360",
    "nacelle_direction_deg": "(i // 300) % 360",
    "pitch_deg": "greatest(-1, 8 * sin(i / 5e3) - 4 + random())",
    "rotor_speed_rpm": "13 + 3 * sin(i / 5e3) + random()",
    "generator_speed_rpm": "1300 + 300 * sin(i / 5e3) + 100 * random()",
    "temperature_c": "10 + 10 * sin(i / 13751)",
}


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    peak_gb: float


def write_farm(farm: Path, days: int, drop_pct: float, empty_pct: float) -> Path:
    (farm / "scada").mkdir(parents=True)
    (farm / "farm.yml").write_text("name: One hertz\n")
    (farm / "turbines.csv").write_text("turbine_id,rated_power_kw\nT1,2000\n")
    columns = ", ".join(
        f"if(hash(i, '{name}') % 100 >= {empty_pct}, round({value}, 2), null)::double as {name}"
        for name, value in SIGNALS.items()
    )
    samples = farm / "scada" / "samples.parquet"
    duckdb.execute(
        f"copy (select 'T1' as turbine_id, timestamp '2023-01-01' + to_seconds(i) as timestamp,"
        f" {columns} from range({days * 86400}) as seconds(i)"
        f" where hash(i) % 100000 >= {drop_pct * 1000}"
        ") to $1",
        [str(samples)],
    )
    return samples


def measure(*command: str, exit_status: int = 0) -> Cost:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != exit_status:
        raise SystemExit(f"{command} did not end as expected.")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20)


def bare_scan(samples: Path) -> Cost:
    """The same statistics with no time weighting, no checks and nothing stored."""
    statistics = ", ".join(
        f"avg(sin(radians({name}))), avg(cos(radians({name})))"
        if "direction" in name
        else f"avg({name}), stddev_pop({name}), min({name}), max({name})"
        for name in SIGNALS
    )
    query = (
        f"create table scanned as select turbine_id, time_bucket(interval 10 minutes, timestamp), "
        f"count(*), {statistics} from read_parquet($1) group by all"
    )
    program = "import duckdb, sys; duckdb.execute(sys.argv[1], sys.argv[2:])"
    return measure(sys.executable, "-c", program, query, str(samples))


def land_and_aggregate(farm: Path, days: int) -> Cost:
    selection = ["--select", "+stg_sample_intervals", "--indirect-selection", "empty"]
    # A build of some models publishes nothing, and so exits with 1.
    cost = measure(
        sys.executable, "-m", "bladewatch", "build", str(farm), *selection, exit_status=1
    )
    with duckdb.connect(farm / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        counted = warehouse.sql("select count(power_kw) from staging.stg_sample_intervals")
        if counted.fetchall() != [(days * 144,)]:
            raise SystemExit("The build did not give one record per interval.")
    shutil.rmtree(farm / "output")
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--drop-pct", type=float, default=0, help="share of samples left out")
    parser.add_argument("--empty-pct", type=float, default=0, help="of values, as on change")
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        year, day = Path(work, "year"), Path(work, "day")
        samples = write_farm(year, given.days, given.drop_pct, given.empty_pct)
        bare_start = bare_scan(write_farm(day, 1, given.drop_pct, given.empty_pct))
        for _ in range(given.repeats):
            bare, start = bare_scan(samples), land_and_aggregate(day, 1)
            whole = land_and_aggregate(year, given.days)
            theirs, ours = bare.cpu_s - bare_start.cpu_s, whole.cpu_s - start.cpu_s
            print(
                f"bare scan {theirs:.1f} s; Bladewatch {ours:.1f} s ({ours / theirs:.1f} times) "
                f"after a fixed start of {start.cpu_s:.1f} s; peak {whole.peak_gb:.2f} GB"
            )


if __name__ == "__main__":
    main()
