"""The causes that the watch names for faults planted in the records of real farms.

    python -m benchmarks.watch.watch_causes FARM... [--builds N] [--seed N]

Each FARM is a folder that has been built. Each build has two faults on two turbines, one early in
the watched time and one late, with nothing in the log. A fault is found if its turbine has a change
of the right sign that began within six weeks of it, and that the unplanted farm lacks.
"""

import argparse
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import records, write
from benchmarks.farms.warehouse_runs import build, read
from benchmarks.studies.study_checks import Columns, Plant, blades, meter, yaw

NEAR = pd.Timedelta(weeks=6)
# The reference of a farm with two years, and of one with less.
YEAR_DAYS, SHORT_DAYS = 365, 120
# The early and the late fault begin within these shares of the watched time.
SPANS = ((0.08, 0.33), (0.52, 0.75))


def anemometer(pct: float, rows: pd.DataFrame) -> Columns:
    return {"wind_speed_ms": rows["wind_speed_ms"] * (1 + pct / 100)}


def compass(degrees: float, rows: pd.DataFrame) -> Columns:
    return {name: values for name, values in yaw(degrees, rows).items() if name != "power_kw"}


def with_compass(plant: Plant, degrees: float, rows: pd.DataFrame) -> Columns:
    return plant(rows) | compass(degrees, rows)


class Fault(NamedTuple):
    kind: str
    size: float
    sign: int
    plant: Plant


YAWS = [Fault("yaw", each, -1, partial(yaw, each)) for each in (10, -14, -10, 12, 20, -10)]
METERS = [Fault("meter", n, np.sign(n), partial(meter, n)) for n in (-3, 3, -5, -3, 4, 3)]
OTHERS = [
    Fault("blades", -4, -1, partial(blades, -4)),
    Fault("anemometer", 2, -1, partial(anemometer, 2)),
    Fault("blades", -6, -1, partial(blades, -6)),
    Fault("compass", 14, -1, partial(compass, 14)),
    Fault("anemometer", -2, 1, partial(anemometer, -2)),
    Fault("blades and compass", -5, -1, partial(with_compass, partial(blades, -5), 40)),
    Fault("blades", -3, -1, partial(blades, -3)),
    Fault("anemometer and compass", 3, -1, partial(with_compass, partial(anemometer, 3), 12)),
]


def faults() -> Iterator[Fault]:
    for three in zip(cycle(YAWS), cycle(METERS), cycle(OTHERS)):
        yield from three


def changes_in(source: Path, farm: Path, scada: pd.DataFrame, days: int) -> pd.DataFrame:
    turbines = read(source, "staging.stg_turbines")
    write(source, farm, scada, turbines, settings={"reference_days": days})
    build(farm, "+performance_changes", "change_evidence")
    found = read(farm, "marts.performance_changes")
    views = read(farm, "marts.change_evidence").query("signal in ('power', 'neighbour_power')")
    signs = np.sign(views.groupby(["turbine_id", "detected_at"])["change"].sum()).rename("sign")
    return found.join(signs, on=["turbine_id", "detected_at"])


def near(changes: pd.DataFrame, name: str, start: pd.Timestamp) -> pd.DataFrame:
    return changes[
        (changes["turbine_id"] == name) & ((changes["started_at"] - start).abs() <= NEAR)
    ]


def trials(source: Path, farm: Path, builds: int, seed: int) -> Iterator[dict[str, object]]:
    scada, _ = records(source)
    names = scada["turbine_id"].unique().tolist()
    first, last = scada["timestamp"].agg(["min", "max"])
    days = YEAR_DAYS if (last - first).days > 1.5 * YEAR_DAYS else SHORT_DAYS
    first += pd.Timedelta(days=days)
    anyway = changes_in(source, farm, scada, days)
    print("With nothing planted:", *anyway["turbine_id"] + ": " + anyway["explanation"], sep="\n")
    random, queue = np.random.default_rng(seed), faults()
    for number in range(builds):
        rows, planted = scada.copy(), []
        for name, span in zip(random.permutation(names), SPANS, strict=False):
            fault, start = next(queue), (first + random.uniform(*span) * (last - first)).floor("D")
            hit = (rows["turbine_id"] == name) & (rows["timestamp"] >= start)
            for column, values in fault.plant(rows[hit]).items():
                rows.loc[hit, column] = values
            planted.append((fault, name, start))
        changes = changes_in(source, farm, rows, days)
        for fault, name, start in planted:
            found = near(changes, name, start).query(f"sign == {fault.sign}")
            causes = [
                change.likely_cause
                for change in found.itertuples()
                if near(anyway, name, change.started_at).query(f"sign == {fault.sign}").empty
            ]
            row = {"farm": source.name, "build": number, "turbine": name, "start": start}
            row |= {"kind": fault.kind, "size": fault.size, "named": [*causes, "not found"][0]}
            print(*row.values(), flush=True)
            yield row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("farms", type=Path, nargs="+")
    parser.add_argument("--builds", type=int, default=12)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    for source in given.farms:
        with tempfile.TemporaryDirectory() as scratch:
            rows = pd.DataFrame(trials(source, Path(scratch) / "farm", given.builds, given.seed))
        print(pd.crosstab(rows["kind"], rows["named"]).to_string())


if __name__ == "__main__":
    main()
