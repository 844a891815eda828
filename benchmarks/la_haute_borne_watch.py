"""The control charts on La Haute Borne, with steps planted in its files.

    python benchmarks/la_haute_borne_watch.py FOLDER [--keep FOLDER]

2014 is the reference. Each turbine in turn loses 3 % below rated power from one of five dates of
2015, or reads 3 % more wind from one of two. Only detections that the unplanted farm lacks count.
"""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import pandas as pd
from la_haute_borne import PLANTS, TURBINES
from warehouse_runs import build, configure, read, write_la_haute_borne

DAYS = {
    "loss below rated": ["2015-02-01", "2015-04-01", "2015-06-01", "2015-08-01", "2015-09-25"],
    "wind x 1.03": ["2015-03-01", "2015-08-01"],
}
MODELS = ("+performance_changes", "+fitted_ewma_charts")


def run(source: Path, farm: Path, plant: tuple[str, str, str] | None) -> Path:
    if not farm.exists():
        write_la_haute_borne(source, farm, (*plant[1:], *PLANTS[plant[0]]) if plant else None)
        configure(farm, studies=[])
        build(farm, *MODELS)
    return farm


def detections(farm: Path) -> dict[str, set[tuple[str, pd.Timestamp]]]:
    """Those of a loss, by each chart."""
    weeks = read(farm, "analyses.fitted_charts").dropna(subset="alarm")
    weeks = weeks[[alarm["sign"] < 0 for alarm in weeks["alarm"]]] if len(weeks) else weeks
    days = read(farm, "analyses.fitted_ewma_charts").dropna(subset="detected_at")
    days = days.query("bin_ms.isna() and signal == 'power' and ewma < 0 and not is_reference")
    return {
        "recommended": {
            *zip(weeks["turbine_id"], weeks["week_start"] + pd.Timedelta(weeks=1), strict=True)
        },
        "published": {*zip(days["turbine_id"], days["detected_at"].dt.floor("D"), strict=True)},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses those it holds.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(given.workers) as pool:
        folder, source = given.keep or Path(scratch), given.folder.absolute()
        clean = run(source, folder / "clean", None)
        anyway = detections(clean)
        print("With nothing planted:", {chart: len(found) for chart, found in anyway.items()})
        print(*read(clean, "marts.performance_changes")["explanation"], sep="\n")

        def trial(plant: tuple[str, str, str]) -> dict[str, object]:
            kind, name, day = plant
            farm, row = run(source, folder / " ".join(plant), plant), {}
            for chart, found in detections(farm).items():
                new = [
                    (at - pd.Timestamp(day)).days
                    for who, at in found - anyway[chart]
                    if who == name
                ]
                row[chart] = min((days for days in new if days >= 0), default=None)
            changes = read(farm, "marts.performance_changes")
            own = changes[changes["turbine_id"] == name]
            return row | {
                "plant": kind,
                "on": f"{name} {day}",
                "cause": " ".join(own["likely_cause"]),
                "change_pct": own["change_pct"].min(),
                "lost_energy": (own["annual_loss_mwh"] > 0).any(),
                "on_others": len(changes) - len(own),
            }

        plants = [(kind, *each) for kind in DAYS for each in product(TURBINES, DAYS[kind])]
        rows = pd.DataFrame(pool.map(trial, plants)).set_index(["plant", "on"])
    print(rows.round(1).to_string())
    print("Found within 90 days:")
    print(
        (rows[["recommended", "published"]] <= 90).groupby("plant").agg(["sum", "size"]).to_string()
    )


if __name__ == "__main__":
    main()
