"""The verdict on La Haute Borne: with nothing planted, and with changes planted in its files.

    python -m benchmarks.studies.la_haute_borne FOLDER {unplanted,planted} [--keep FOLDER]

Each turbine is set against the other three. `unplanted` compares the year, each half and each
quarter of 2015 with the same of 2014, by every method. `planted` changes 2015 for one turbine at a
time, and uses the three quick methods, which hold nearly all of the weight on this farm.
"""

import argparse
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.warehouse_runs import build, configure, period, read, write_la_haute_borne

TURBINES = ["R80711", "R80721", "R80736", "R80790"]
RATED_KW = 2050
# In this farm's records, the blades begin to pitch at about this power, which spills a better
# rotor's gain.
PITCHING_KW = 0.8 * RATED_KW
QUICK = ["iec_binning", "power_vs_power", "neighbour_model"]

Plant = tuple[str, Callable[[pd.Series], pd.Series]]


def gain_up_to(ceiling_kw: float) -> Callable[[pd.Series], pd.Series]:
    return lambda kw: np.maximum(kw, np.minimum(1.03 * kw, ceiling_kw))


PLANTS: dict[str, Plant] = {
    "loss below rated": ("P_avg", lambda kw: kw * np.where(kw < 0.95 * RATED_KW, 0.97, 1)),
    "wind x 1.03": ("Ws_avg", lambda wind: wind * 1.03),
    "control x 1.03": ("P_avg", lambda kw: kw * 1.03),
    "control x 1.03 below rated": ("P_avg", gain_up_to(0.98 * RATED_KW)),
    "control x 1.03 before pitching": ("P_avg", gain_up_to(PITCHING_KW)),
}


def study(name: str, months: int = 12, first_month: int = 1) -> dict[str, object]:
    def days(year: int) -> object:
        first = pd.Timestamp(year, first_month, 1)
        return period((first.date(), (first + pd.DateOffset(months=months, days=-1)).date()))

    controls = [other for other in TURBINES if other != name]
    key = f"{name} {months} {first_month}"
    return {
        "id": key,
        "test": name,
        "controls": controls,
        "before": days(2014),
        "after": days(2015),
    }


def run(
    source: Path, farm: Path, studies: list[dict[str, object]], plant: tuple[str, str] | None = None
) -> Path:
    if not farm.exists():
        write_la_haute_borne(source, farm, (plant[1], "2015", *PLANTS[plant[0]]) if plant else None)
        configure(farm, studies=studies)
        build(farm, "+study_verdicts", "turbine_records")
    return farm


def verdicts(farm: Path) -> pd.DataFrame:
    return read(farm, "marts.study_verdicts").set_index("study_id")


def unplanted(source: Path, folder: Path, pool: ThreadPoolExecutor) -> None:
    def of_turbine(name: str) -> pd.DataFrame:
        studies = [study(name, n, first) for n in (12, 6, 3) for first in range(1, 13, n)]
        farm = run(source, folder / name, studies)
        methods = read(farm, "analyses.int_case_estimates").dropna(subset="study_id")
        return pd.concat([methods, verdicts(farm).reset_index().assign(method="verdict")])

    rows = pd.concat(pool.map(of_turbine, TURBINES), ignore_index=True)
    rows = rows.assign(
        months=rows["study_id"].str.split().str[1].astype(int),
        square=rows["uplift_pct"] ** 2,
        margin_pct=rows["upper_pct"] - rows["uplift_pct"],
    )
    found = rows.query("method == 'verdict'")
    print(found[["study_id", "verdict", "uplift_pct", "margin_pct"]].round(2).to_string())
    print("Median margin:", found.groupby("months")["margin_pct"].median().round(2).to_dict())
    print("Root mean square:")
    print((rows.pivot_table("square", "method", "months") ** 0.5).round(2).to_string())


def planted(source: Path, folder: Path, pool: ThreadPoolExecutor) -> None:
    studies = {name: study(name) | {"methods": QUICK} for name in TURBINES}
    clean = run(source, folder / "clean", list(studies.values()))
    base = verdicts(clean)["uplift_pct"]

    def energy(farm: Path, name: str) -> pd.Series:
        rows = read(farm, "marts.turbine_records").query(
            "turbine_id == @name and exclusion_reason.isna()"
        )
        return rows[rows["interval_start"].dt.year == 2015].set_index("interval_start")["power_kw"]

    def moves(plant: tuple[str, str]) -> pd.DataFrame:
        kind, name = plant
        asked = [own for test, own in studies.items() if (test != name) == ("control" in kind)]
        farm = run(source, folder / f"{kind} {name}", asked, plant)
        now, was = energy(farm, name).align(energy(clean, name), join="inner")
        true_pct = 0 if "control" in kind else 100 * (now.sum() / was.sum() - 1)
        found = verdicts(farm)
        moved = (100 + found["uplift_pct"]) / (100 + base[found.index]) * 100 - 100
        is_dropped = found["explanation"].str.contains(f"too: {name}")
        columns = {"plant": kind, "on": name, "moved": moved, "true": true_pct}
        return pd.DataFrame(columns | {"error": (moved - true_pct).abs(), "dropped": is_dropped})

    rows = pd.concat(pool.map(moves, product(PLANTS, TURBINES)))
    print(rows.round(2).to_string())
    print(rows.groupby("plant")["error"].agg(["mean", "max"]).round(2).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("part", choices=["unplanted", "planted"])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses those it holds.")
    given = parser.parse_args()
    part = unplanted if given.part == "unplanted" else planted
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(given.workers) as pool:
        part(given.folder.absolute(), given.keep or Path(folder), pool)


if __name__ == "__main__":
    main()
