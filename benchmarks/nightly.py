"""The example farm's first build, and the builds of the nights after it.

    python benchmarks/nightly.py [--keep FOLDER]

Its last three days arrive one at a time, each as new files. The last ends a week and a month.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
from build_time import measure

from bladewatch import simulation as sim

TIMES = {"scada": "timestamp", "mast": "timestamp", "era5": "valid_time", "alarms": "started_at"}
DAYS = pd.date_range("2023-12-29", "2023-12-31")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="A new folder, in which the farm is left.")
    farm = sim.simulate(sim.default_scenario())
    tables = {name: (getattr(farm, name), column) for name, column in TIMES.items()}
    with tempfile.TemporaryDirectory() as scratch:
        root = parser.parse_args().keep or Path(scratch)
        earlier = {name: rows[rows[column] < DAYS[0]] for name, (rows, column) in tables.items()}
        replace(farm, **earlier).write(root)
        first_s = measure("First build", root)
        measure("Nothing new", root, shown=0)
        for day in DAYS:
            for name, (rows, column) in tables.items():
                if len(new := rows[rows[column].dt.floor("D") == day]):
                    new.to_parquet(root / name / f"{day:%Y-%m-%d}.parquet", index=False)
            print(f"  {measure(f'{day:%A %d %B} is new', root) / first_s:.0%} of the first build")


if __name__ == "__main__":
    main()
