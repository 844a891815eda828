"""A first build and a new day of a large farm, and of one with a tenth of its turbines.

    python -m benchmarks.speed.fleet_scale [--turbines 10 100] [--years 10] [--keep FOLDER]

Each farm is monitored and has five studies. Simulating 100 turbines over ten years takes 16 GB of
memory, and building them about 50 GB of disk.
"""

import argparse
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from benchmarks.speed.build_time import measure
from benchmarks.speed.nightly import write_day, write_until
from bladewatch import simulation as sim

START = date(2012, 1, 1)
# Where the last day waits, in a folder that a build does not read.
LATER = "later"


def write(root: Path, turbine_count: int, years: int) -> None:
    days = (START.replace(year=START.year + years) - START).days
    changes: list[sim.Change] = []
    studies = []
    for index, name in enumerate(sim.Scenario(turbine_count=turbine_count).turbine_ids[:10:2]):
        day = START + timedelta(400 + index * (days - 800) // 4)
        changes += [sim.Erosion(name, day - timedelta(390), loss_pct=5, ramp_days=365)]
        changes += [sim.BladeRepair(name, day, work_days=3)]
        studies.append(sim.Study(f"repair-{index}", work={name: (day, day + timedelta(2))}))
    scenario = sim.Scenario(
        turbine_count=turbine_count, start=START, days=days, changes=changes, studies=studies
    )
    farm, last = sim.simulate(scenario), pd.Timestamp(START + timedelta(days - 1))
    write_until(farm, last, root)
    write_day(farm, last, root / LATER)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turbines", type=int, nargs="+", default=[10, 100])
    parser.add_argument("--years", type=int, default=10)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses their files.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for count in given.turbines:
            root = (given.keep or Path(scratch)) / f"{count}x{given.years}"
            if not (root / "farm.yml").exists():
                with ProcessPoolExecutor(1) as apart:  # It gives its memory back.
                    apart.submit(write, root, count, given.years).result()
            shutil.rmtree(root / "output", ignore_errors=True)
            for path in (root / LATER).glob("*/*"):
                (root / path.relative_to(root / LATER)).unlink(missing_ok=True)
            measure(f"{count} turbines over {given.years} years", root)
            shutil.copytree(root / LATER, root, dirs_exist_ok=True)
            measure("A new day", root)


if __name__ == "__main__":
    main()
