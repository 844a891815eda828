"""The example farm's first build, and the builds of the nights after it.

    python -m benchmarks.speed.nightly [--day 2024-01-01] [--keep FOLDER]

The farm is built up to that day. It and the next then arrive one at a time, as new files.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchmarks.speed.build_time import measure
from bladewatch import simulation as sim

TIMES = {"scada": "timestamp", "mast": "timestamp", "era5": "valid_time", "alarms": "started_at"}


def write_until(farm: sim.SimulatedFarm, day: pd.Timestamp, root: Path) -> None:
    tables = {name: (getattr(farm, name), column) for name, column in TIMES.items()}
    del tables["scada"]  # A copy would double a large farm's memory, so its files are cut instead.
    earlier = {name: rows[rows[column] < day] for name, (rows, column) in tables.items()}
    replace(farm, **earlier).write(root)
    for path in (root / "scada").glob("????.parquet"):
        if int(path.stem) >= day.year:
            rows = pd.read_parquet(path, filters=[(TIMES["scada"], "<", day)])
            path.unlink()
            if len(rows):
                rows.to_parquet(path, index=False)


def write_day(farm: sim.SimulatedFarm, day: pd.Timestamp, root: Path) -> None:
    for name, column in TIMES.items():
        rows = getattr(farm, name)
        if len(new := rows[rows[column].between(day, day + pd.Timedelta(days=1), "left")]):
            (root / name).mkdir(parents=True, exist_ok=True)
            new.to_parquet(root / name / f"{day:%Y-%m-%d}.parquet", index=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="A new folder, in which the farm is left.")
    parser.add_argument("--day", type=pd.Timestamp, default=pd.Timestamp("2024-01-01"))
    given, scenario = parser.parse_args(), sim.default_scenario()
    days = pd.date_range(given.day, periods=2)
    needed = (days[-1].date() - scenario.start).days + 1
    farm = sim.simulate(replace(scenario, days=max(scenario.days, needed)))
    with tempfile.TemporaryDirectory() as scratch:
        root = given.keep or Path(scratch)
        write_until(farm, days[0], root)
        first_s = measure("First build", root)
        for day in days:
            write_day(farm, day, root)
            print(f"  {measure(f'{day:%A %d %B} is new', root) / first_s:.0%} of the first build")


if __name__ == "__main__":
    main()
