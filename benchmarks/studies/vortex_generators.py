"""The methods on simulated vortex generators that also shift the nacelle anemometer.

    python -m benchmarks.studies.vortex_generators [--farms 20] [--first-seed 600]

As in Hwangbo et al. (2017), a farm has four pairs, whose test turbines are fitted on different days
of one summer. Each is compared over the year on either side, without the mast's wind.
"""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.warehouse_runs import build, configure, period, read
from bladewatch.simulation import Scenario, Study, VortexGenerators, simulate

PAIRS = {"T02": "T01", "T03": "T04", "T06": "T05", "T07": "T08"}
METHODS = ["iec_binning", "logistic_pair", "power_vs_power", "kernel_plus"]


def run_farm(seed: int) -> pd.DataFrame:
    """A row per pair: the truth, and each method's estimate."""
    random = np.random.default_rng(seed)
    starts = {name: date(2021, 6, 1) + timedelta(7 * index) for index, name in enumerate(PAIRS)}
    changes = [
        VortexGenerators(name, day, gain_pct=random.uniform(1.5, 6)) for name, day in starts.items()
    ]
    work = {name: (day, day + timedelta(2)) for name, day in starts.items()}
    scenario = Scenario(
        seed=seed,
        start=date(2020, 6, 1),
        days=760,
        changes=changes,
        studies=[Study("vg", work=work)],
    )
    farm = simulate(scenario)
    days = {name: period(each) for name, each in work.items()}
    study = {"id": "vg", "work": days, "pairs": PAIRS, "methods": METHODS}
    with tempfile.TemporaryDirectory() as folder:
        farm.write(root := Path(folder))
        configure(root, studies=[study], settings={"use_mast_wind": 0, "trial_count": 0})
        build(root, "+uplift_estimates")
        rows = read(root, "marts.uplift_estimates")
    truth = farm.truth.study_turbines.set_index("turbine_id")["uplift_pct"]
    print(f"seed {seed} done", flush=True)
    return rows.assign(seed=seed, true_pct=rows["turbine_id"].map(truth))


def report(rows: pd.DataFrame) -> None:
    rows = rows.assign(
        error=rows["uplift_pct"] - rows["true_pct"],
        covers=rows["true_pct"].between(rows["lower_pct"], rows["upper_pct"]),
    )
    by_method = rows.groupby("method")
    by_farm = rows.groupby(["method", "seed"])["error"].mean().groupby("method")
    summary = {
        "pairs": by_method["error"].count(),
        "bias": by_farm.mean(),
        "its standard error": by_farm.sem(),
        "spread": by_method["error"].std(),
        "covered, %": 100 * by_method["covers"].mean(),
    }
    print(f"Mean true gain {rows['true_pct'].mean():.2f} %")
    print(pd.DataFrame(summary).round(2).to_string())
    wide = rows.pivot(index=["seed", "turbine_id"], columns="method", values="uplift_pct")
    apart = wide["kernel_plus"] - wide["power_vs_power"]
    print(
        f"kernel_plus and power_vs_power differ by {apart.abs().mean():.2f} points a pair, and by "
        f"{apart.groupby('seed').mean().abs().mean():.2f} in a farm's average"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--farms", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=600)
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    with ThreadPoolExecutor(given.workers) as pool:
        seeds = range(given.first_seed, given.first_seed + given.farms)
        report(pd.concat(pool.map(run_farm, seeds), ignore_index=True))


if __name__ == "__main__":
    main()
