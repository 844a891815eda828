"""How often the verdict's interval holds the truth, on simulated studies.

    python -m benchmarks.studies.verdicts [--site default quiet] [--jumps [both]] [--long]
        [--methods NAME...] [--tested 5] [--twice] [--seeds 17] [--first-seed 700] [--keep FOLDER]

A farm has eight turbines, two years and a weather of its own. Four turbines are changed in its
middle, and each is studied over 3, 6 and 12 months on either side, which makes 12 cases. The
warehouse chooses the controls, and has only the log to tell the kind of work. The three slowest
methods run only at 12 months. `--tested 5` makes 15 cases, which share three controls and so their
trials: that is cheaper, but their errors are less independent. `--twice` changes them in the
middle of each year instead, which makes a third more cases, of 3 and 6 months only.

With `--long`, a farm has twelve turbines and eight years, so that its own trials are enough without
the prior. Each turbine is changed once, and studied over 12 months by three quick methods.
"""

import argparse
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.warehouse_runs import build, configure, period, read
from benchmarks.records.simulator_noise import JUMPS_PER_YEAR
from bladewatch import simulation as sim

SITES = ("default", "quiet")
JUMPS = {"no": [False], "yes": [True], "both": [False, True]}
HALVES = (("T01", "T03", "T06", "T08"), ("T02", "T04", "T05", "T07"))
WINDOW_DAYS = {3: 91, 6: 182, 12: 365}
# The log has the repairs, the vortex generators and the controller's update.
KINDS = (
    *("none", "erosion", "electrical", "anemometer"),
    *("repair", "needless repair", "vortex", "controller"),
)
QUICKER = ["iec_binning", "logistic_pair", "power_vs_power", "neighbour_model"]
QUICKEST = ["iec_binning", "power_vs_power", "neighbour_model"]
# Assumptions: work on the outer blade hardly moves the flow at the nacelle, and add-ons do.
REPAIR_SHIFT_STD_PCT = 0.3
VORTEX_SHIFT_PCT = (0.5, 2.0)
# About the least that an owner would pay for.
WORTH_CALLING_PCT = 1.5

Farm = tuple[sim.Scenario, dict[str, str]]
"""With the kind of change by the first word of a study's id."""


def changes_of(
    kind: str, name: str, day: date, start: date, random: np.random.Generator
) -> list[sim.Change]:
    """Three points of energy are about 4.3 % of part-load power."""
    pct, after = random.uniform(0.7, 4.3), day + timedelta(1)
    repair_shift_pct = random.normal(0, REPAIR_SHIFT_STD_PCT)
    repair = sim.BladeRepair(name, day, work_days=1, anemometer_shift_pct=repair_shift_pct)
    shift_pct = random.uniform(*VORTEX_SHIFT_PCT) * random.choice([-1, 1])
    kinds: dict[str, list[sim.Change]] = {
        "none": [],
        "erosion": [sim.Erosion(name, after, loss_pct=pct)],
        "electrical": [sim.ElectricalLoss(name, after, loss_pct=pct)],
        "anemometer": [sim.AnemometerShift(name, after, shift_pct=random.uniform(-3, 3))],
        "repair": [sim.Erosion(name, start, loss_pct=pct), repair],
        "needless repair": [repair],
        "vortex": [
            sim.VortexGenerators(
                name, day, gain_pct=pct, anemometer_shift_pct=shift_pct, work_days=1
            )
        ],
        "controller": [sim.ControllerUpdate(name, day, work_days=1)],
    }
    return kinds[kind]


def short_farm(healthy: sim.Scenario, tested: int, is_twice: bool) -> Farm:
    random = np.random.default_rng(healthy.seed)
    start = healthy.start + timedelta(int(random.integers(365)))
    half = random.integers(2)
    names = (*HALVES[half], *HALVES[1 - half])[:tested]
    kinds, changes, studies = {}, list[sim.Change](), []
    for offset in (182, 548) if is_twice else (365,):
        day, since = start + timedelta(offset), start + timedelta(366 * (offset > 365))
        for name, kind in zip(names, random.choice(KINDS, tested, replace=False), strict=True):
            kinds[f"{name}-{offset}"] = str(kind)
            changes += changes_of(kind, name, day, since, random)
            studies += [
                sim.Study(f"{name}-{offset} {months}", work={name: (day, day)}, window_days=days)
                for months, days in WINDOW_DAYS.items()
                if not (is_twice and months == 12)
            ]
    return replace(healthy, start=start, days=731, changes=changes, studies=studies), kinds


def long_farm(healthy: sim.Scenario) -> Farm:
    random, healthy = np.random.default_rng(healthy.seed), replace(healthy, turbine_count=12)
    kinds = {name: str(random.choice(KINDS)) for name in healthy.turbine_ids}
    changes, studies = [], []
    for name, turn in zip(kinds, random.permutation(12).tolist(), strict=True):
        day = healthy.start + timedelta(400 + 190 * turn)
        changes += changes_of(kinds[name], name, day, healthy.start, random)
        studies.append(sim.Study(f"{name} 12", work={name: (day, day)}))
    return replace(healthy, days=2922, changes=changes, studies=studies), kinds


def farms(given: argparse.Namespace) -> list[Farm]:
    """No two share a seed, and a farm's seed does not depend on which others are asked for."""
    short = partial(short_farm, tested=given.tested, is_twice=given.twice)
    plant = long_farm if given.long else short
    numbers = range(given.first_seed, given.first_seed + given.seeds)
    return [
        plant(
            sim.Scenario(
                seed=4 * number + 2 * SITES.index(site) + jumps,
                site=site,
                jumps_per_year=JUMPS_PER_YEAR * jumps,
                terrain_pct=given.terrain,
            )
        )
        for number, site, jumps in product(numbers, given.site, JUMPS[given.jumps])
    ]


def study_settings(study: sim.Study, methods: list[str] | None) -> dict[str, object]:
    work = {name: period(days) for name, days in study.work.items()}
    settings = {"id": study.id, "work": work, "window_days": study.window_days}
    if methods or study.window_days < WINDOW_DAYS[12]:
        settings["methods"] = methods or QUICKER
    return settings


def judge(folder: Path, farm: Farm, methods_run: list[str] | None) -> pd.DataFrame:
    """A row per study and method, one for the verdict and one for always answering zero."""
    scenario, kinds = farm
    began, has_jumps = time.monotonic(), scenario.jumps_per_year > 0
    name = f"{scenario.site}{'-jumps' * has_jumps}-{scenario.seed}"
    name += f"-{len(scenario.studies)}-cases-{scenario.days}-days"
    root = folder / (f"{name}-terrain-{scenario.terrain_pct:g}" if scenario.terrain_pct else name)
    if not root.exists():
        # An interrupted run must not leave half a farm to be kept.
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            sim.simulate(scenario).write(Path(scratch, "farm"))
            Path(scratch, "farm").rename(root)
    studies = [study_settings(study, methods_run) for study in scenario.studies]
    configure(root, studies=studies, settings={"study_logged_work": 0})
    build(root, "+study_verdicts")
    print(f"{root.name} took {time.monotonic() - began:.0f} s", flush=True)

    verdicts = read(root, "marts.study_verdicts").assign(method="verdict")
    zero = verdicts[["study_id"]].assign(method="always zero", uplift_pct=0.0)
    methods = read(root, "analyses.int_case_estimates").dropna(subset="study_id")
    truth = pd.read_csv(root / "truth" / "studies.csv", index_col="study_id")["uplift_pct"]
    rows = pd.concat([verdicts, zero, methods], ignore_index=True)
    names = rows["study_id"].str.split(expand=True)
    return rows.assign(
        seed=scenario.seed,
        site=scenario.site,
        jumps=has_jumps,
        kind=names[0].map(kinds),
        months=names[1].astype(int),
        true_pct=rows["study_id"].map(truth),
    )


def called_sign(rows: pd.DataFrame) -> pd.Series:
    """The sign that a verdict names, or that a method's interval lies wholly on. Otherwise 0."""
    by_interval = (rows["lower_pct"] > 0).astype(int) - (rows["upper_pct"] < 0)
    by_verdict = rows["verdict"].map({"gain": 1, "loss": -1}).fillna(0)
    return by_verdict.where(rows["verdict"].notna(), by_interval)


def summarise(rows: pd.DataFrame) -> pd.Series:
    """An `inconclusive` verdict has no result, and has not called its effect."""
    found = rows[rows["verdict"] != "inconclusive"].dropna(subset="uplift_pct")
    error = found["uplift_pct"] - found["true_pct"]
    bounded = found.dropna(subset="lower_pct")
    covers = bounded["true_pct"].between(bounded["lower_pct"], bounded["upper_pct"])
    called = called_sign(rows)
    is_right = called == np.sign(rows["true_pct"])
    figures = {
        "cases": len(rows),
        "no result, %": 100 * (1 - len(found) / len(rows)),
        "covered, %": 100 * covers.mean(),
        "bias": error.mean(),
        "its error": error.groupby(found["seed"]).mean().sem(),
        "RMS": (error**2).mean() ** 0.5,
        "RMS of zero": (found["true_pct"] ** 2).mean() ** 0.5,
        "margin": (found["upper_pct"] - found["uplift_pct"]).median(),
        "called, %": 100 * is_right[rows["true_pct"].abs() >= WORTH_CALLING_PCT].mean(),
        "wrong calls": ((called != 0) & ~is_right).sum(),
    }
    return pd.Series(figures).round(2)


def report(rows: pd.DataFrame) -> None:
    verdicts = rows[rows["method"] == "verdict"]
    print(f"\nTrue effects from {rows['true_pct'].min():+.1f} to {rows['true_pct'].max():+.1f} %.")
    print(f"The margin is the median. Called: of true effects of {WORTH_CALLING_PCT} % or more.")
    print("A wrong call names a gain or a loss where there is none, or one of the other sign.")
    print(verdicts["verdict"].value_counts().to_dict())
    for keys in ([], ["jumps"], ["months"], ["jumps", "months"], ["kind"], ["interval_basis"]):
        print(f"\n{verdicts.groupby(['site', *keys]).apply(summarise).to_string()}")
    print(f"\n{rows.groupby(['site', 'months', 'method']).apply(summarise).to_string()}")


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--site", nargs="+", choices=SITES, default=["default"])
    add("--jumps", nargs="?", choices=JUMPS, const="yes", default="no", help="Unlogged ones.")
    add("--terrain", type=float, default=0.0, metavar="PCT", help="Scenario.terrain_pct.")
    add("--methods", nargs="+", help="Only these, which is quicker.")
    add("--tested", type=int, choices=(4, 5), default=4, help="Changed turbines of the eight.")
    add("--twice", action="store_true", help="Change each once a year, and skip 12 months.")
    add("--long", action="store_true")
    add("--seeds", type=int, default=17, help="Farms for each site, with jumps and without.")
    add("--first-seed", type=int, default=700)
    add("--workers", type=int, default=2)
    add("--keep", type=Path, help="Keeps the farms and cases.csv. A kept farm is built again.")
    return parser


def main() -> None:
    given = arguments().parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(given.workers) as pool:
        folder = given.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        methods = given.methods or (QUICKEST if given.long else None)
        judged = pool.map(lambda farm: judge(folder, farm, methods), farms(given))
        rows = pd.concat(judged, ignore_index=True)
        rows.to_csv(folder / "cases.csv", index=False)
    report(rows)


if __name__ == "__main__":
    main()
