"""How often the verdict's interval holds the truth, on simulated studies.

    python benchmarks/verdicts.py [--long] [--seeds 9] [--first-seed 700] [--keep FOLDER]

A farm has eight turbines and two years. Four of them are changed in its middle, and each is studied
over 3, 6 and 12 months on either side, with controls that the warehouse chooses. Each weather is
run twice, with the two halves of the farm swapping roles. Most of the drift then cancels in the
bias, which could not otherwise be told to a tenth of a point. The three slowest methods run only at
12 months.

With `--long`, a farm has twelve turbines and eight years, so that its own trials are enough without
the prior. Each turbine is changed once, and studied over 12 months by three quick methods.
"""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from warehouse_runs import build, configure, period, read

from bladewatch import simulation as sim

HALVES = (("T01", "T03", "T06", "T08"), ("T02", "T04", "T05", "T07"))
WINDOW_DAYS = {3: 91, 6: 182, 12: 365}
KINDS = ("none", "erosion", "electrical", "vortex", "repair", "controller", "anemometer")
QUICKER = ["iec_binning", "logistic_pair", "power_vs_power", "neighbour_model"]
QUICKEST = ["iec_binning", "power_vs_power", "neighbour_model"]


def changes_of(kind: str, name: str, day: date, size: float, start: date) -> list[sim.Change]:
    """`size` runs from 0 to 1. Three points of energy are about 4.3 % of part-load power."""
    pct, after = 0.7 + 3.6 * size, day + timedelta(1)
    kinds: dict[str, list[sim.Change]] = {
        "none": [],
        "erosion": [sim.Erosion(name, after, loss_pct=pct)],
        "electrical": [sim.ElectricalLoss(name, after, loss_pct=pct)],
        "vortex": [sim.VortexGenerators(name, day, gain_pct=pct, work_days=1)],
        "repair": [sim.Erosion(name, start, loss_pct=pct), sim.BladeRepair(name, day, work_days=1)],
        "controller": [sim.ControllerUpdate(name, day, work_days=1)],
        "anemometer": [sim.AnemometerShift(name, after, shift_pct=6 * size - 3)],
    }
    return kinds[kind]


def short_farm(folder: Path, seed: int, half: int) -> pd.DataFrame:
    start = date(2020, 1, 1) + timedelta(int(np.random.default_rng(seed).integers(365)))
    day, random = start + timedelta(365), np.random.default_rng([seed, half])
    kinds = dict(zip(HALVES[half], random.choice(KINDS, 4, replace=False).tolist(), strict=True))
    changes = [
        c for n, kind in kinds.items() for c in changes_of(kind, n, day, random.random(), start)
    ]
    studies = [
        sim.Study(f"{name} {months}", work={name: (day, day)}, window_days=days)
        for name, (months, days) in product(kinds, WINDOW_DAYS.items())
    ]
    scenario = sim.Scenario(seed=seed, start=start, days=731, changes=changes, studies=studies)
    return judge(folder / f"{seed}-{half}", scenario, kinds, {91: QUICKER, 182: QUICKER})


def long_farm(folder: Path, seed: int) -> pd.DataFrame:
    random, healthy = np.random.default_rng(seed), sim.Scenario(seed=seed, turbine_count=12)
    kinds = {name: str(random.choice(KINDS)) for name in healthy.turbine_ids}
    changes, studies = [], []
    for name, turn in zip(kinds, random.permutation(12).tolist(), strict=True):
        day = healthy.start + timedelta(400 + 190 * turn)
        changes += changes_of(kinds[name], name, day, random.random(), healthy.start)
        studies.append(sim.Study(f"{name} 12", work={name: (day, day)}))
    scenario = replace(healthy, days=2922, changes=changes, studies=studies)
    return judge(folder / f"{seed}-long", scenario, kinds, {365: QUICKEST})


def judge(
    root: Path, scenario: sim.Scenario, kinds: dict[str, str], methods_by_days: dict[int, list[str]]
) -> pd.DataFrame:
    """A row per study and method, and one for the verdict."""
    if not root.exists():
        sim.simulate(scenario).write(root)
        listed = [
            {
                "id": s.id,
                "work": {n: period(d) for n, d in s.work.items()},
                "window_days": s.window_days,
            }
            | ({"methods": few} if (few := methods_by_days.get(s.window_days)) else {})
            for s in scenario.studies
        ]
        configure(root, studies=listed)
        build(root, "+study_verdicts")
        print(f"{root.name} done", flush=True)
    verdicts = read(root, "marts.study_verdicts").assign(method="verdict")
    methods = read(root, "analyses.int_case_estimates").dropna(subset="study_id")
    truth = pd.read_csv(root / "truth" / "studies.csv", index_col="study_id")["uplift_pct"]
    rows = pd.concat([verdicts, methods], ignore_index=True)
    names = rows["study_id"].str.split(expand=True)
    return rows.assign(
        seed=scenario.seed,
        kind=names[0].map(kinds),
        months=names[1].astype(int),
        true_pct=rows["study_id"].map(truth),
    )


def summarise(rows: pd.DataFrame) -> pd.Series:
    found = rows.dropna(subset="uplift_pct")
    error = found["uplift_pct"] - found["true_pct"]
    covers = found["true_pct"].between(found["lower_pct"], found["upper_pct"])
    figures = {
        "studies": len(rows),
        "no result, %": 100 * (1 - len(found) / len(rows)),
        "covered, %": 100 * covers.mean(),
        "bias": error.mean(),
        "its standard error": error.groupby(found["seed"]).mean().sem(),
        "RMS error": (error**2).mean() ** 0.5,
        "median margin": (found["upper_pct"] - found["uplift_pct"]).median(),
    }
    return pd.Series(figures).round(2)


def report(rows: pd.DataFrame) -> None:
    verdicts = rows[rows["method"] == "verdict"]
    print(f"True effects from {rows['true_pct'].min():+.1f} to {rows['true_pct'].max():+.1f} %")
    print(summarise(verdicts).to_frame("all").T.to_string())
    for key in ("months", "kind", "interval_basis"):
        print(verdicts.groupby(key).apply(summarise).to_string())
    print(rows.groupby(["months", "method"]).apply(summarise).to_string())
    is_wrong = (verdicts["verdict"] == "gain") & (verdicts["true_pct"] <= 0)
    is_wrong |= (verdicts["verdict"] == "loss") & (verdicts["true_pct"] >= 0)
    print(
        verdicts["verdict"].value_counts().to_dict(), f"of which {is_wrong.sum()} name a wrong sign"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--seeds", type=int, default=9)
    parser.add_argument("--first-seed", type=int, default=700)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses those it holds.")
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(given.workers) as pool:
        folder = given.keep or Path(scratch)
        if given.long:
            farms = pool.map(partial(long_farm, folder), seeds)
        else:
            farms = pool.map(lambda run: short_farm(folder, *run), product(seeds, (0, 1)))
        report(pd.concat(farms, ignore_index=True))


if __name__ == "__main__":
    main()
