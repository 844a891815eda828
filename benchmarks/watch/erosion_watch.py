"""The chart as published, and the causes that the watch names, on simulated farms.

    python -m benchmarks.watch.erosion_watch {published,faults} [--keep FOLDER]

`published` builds 13 farms of 8 turbines and 4 years, of which 3 are watched, and counts the
published chart's detections. It then plants losses in each turbine's residuals, one at a time. It
gets every detection, so compare it with its figure for a loss of zero. These farms have no noise
modes, so it also counts those that are found.

`faults` builds 16 farms of 10 turbines and 27 months. Five turbines each get one of the simulator's
faults in the second year, as a step or over three months, and with nothing in the log.
"""

import argparse
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import partial
from itertools import product
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.farms.warehouse_runs import build, configure, read
from bladewatch import simulation as sim
from bladewatch._warehouse.watch.watched_farm import read_watched
from bladewatch.methods import EwmaChart

LOSSES_PCT = (0.5, 1, 2, 3, 4, 5, 7, 10)
# Days to grow, and days allowed for detection.
SHAPES = {"step": (0, 60), "ramp": (365, 547)}
PUBLISHED_AS = {"gearbox": "drivetrain", "electrical": "drivetrain"}


def built(root: Path, scenario: sim.Scenario) -> Path:
    if not root.exists():
        sim.simulate(scenario).write(root)
        configure(root, settings={"study_logged_work": 0})
        build(root, "+performance_changes", "+turbine_watches")
        print(f"{root.name} done", flush=True)
    return root


def first_day(seed: int) -> date:
    return date(2020, 1, 1) + timedelta(int(np.random.default_rng(seed).integers(365)))


def published_finds(rows: pd.DataFrame, grow_days: int, within_days: int) -> Iterator[bool]:
    """`rows` are the power residuals, with days counted from the start of the loss."""
    chart, days = EwmaChart(), rows["days"].to_numpy()
    reference = rows[rows["is_reference"]]
    limit = chart.limit(reference["days"].to_numpy(), reference["residual"].to_numpy())
    per_pct = rows["residual_per_pct"].to_numpy() * np.clip(days / max(grow_days, 1), 0, 1)

    def finds(loss_pct: float) -> bool:
        averages = chart.moving_average(days, rows["residual"].to_numpy() - loss_pct * per_pct)
        is_detected = chart.is_detected(chart.smooth(averages) < -limit)
        is_new = np.diff(is_detected, prepend=False) & is_detected
        return bool(is_new[(days >= 0) & (days <= within_days)].any())

    return (finds(loss) for loss in (0, *LOSSES_PCT))


def healthy_farm(folder: Path, seed: int) -> tuple[pd.Series, pd.DataFrame]:
    threadpool_limits(1)
    root = built(folder / f"healthy-{seed}", sim.Scenario(seed=seed, start=first_day(seed)))
    random, trials = np.random.default_rng([seed, 1]), []
    with duckdb.connect(root / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        warehouse.execute("use analyses; set threads = 1")
        inputs = ("fitted_weekly_residuals", "int_watches", "int_lasting_work")
        calendar, turbines = read_watched(*map(warehouse.table, inputs))
        residuals = warehouse.sql(
            "from int_chart_residuals where signal = 'power' order by all"
        ).df()
        counts = warehouse.sql("""
            select
                count(detected_at) as published_alarms,
                sum(under_count + over_count) as records_out, sum(record_count) as records,
                (
                    select count(*) from preparation.int_operating_limits
                    where evidence = 'reduced_curve'
                ) as false_noise_modes
            from fitted_ewma_charts where bin_ms is null and signal = 'power' and not is_reference
        """).df()
    for turbine, (shape, days) in product(turbines, [*SHAPES.items(), ("step", SHAPES["step"])]):
        week = int(random.integers(turbine.first_week, calendar.week_count - days[1] // 7))
        own = residuals[residuals["turbine_id"] == turbine.turbine_id]
        own = own.assign(days=(own["interval_start"] - calendar.start(week)) / timedelta(1))
        if len(own):
            found = zip((0, *LOSSES_PCT), published_finds(own, *days), strict=True)
            trials += [(shape, "published", *each) for each in found]
    return counts.iloc[0], pd.DataFrame(trials, columns=["shape", "chart", "loss_pct", "found"])


def report_healthy(farms: list[tuple[pd.Series, pd.DataFrame]]) -> None:
    total, trials = sum(counts for counts, _ in farms), pd.concat(rows for _, rows in farms)
    print(pd.Series(total).round().to_string())
    print((100 * trials.pivot_table("found", ["shape", "chart"], "loss_pct")).round().to_string())
    print(
        "Trials per cell:", trials.query("loss_pct == 3").value_counts(["shape", "chart"]).to_dict()
    )


def faulty_farm(folder: Path, seed: int) -> pd.DataFrame:
    """A row per turbine, with its fault and the first change found on it afterwards."""
    random, start = np.random.default_rng([seed, 2]), first_day(seed)
    names = sim.Scenario(turbine_count=10).turbine_ids
    causes = ("aerodynamic", "gearbox", "electrical", "controller", "anemometer")
    faults: dict[str, sim.Change] = {}
    for cause, name in zip(causes, random.permutation(names).tolist(), strict=False):
        at = name, start + timedelta(int(random.integers(380, 600)))
        pct, ramp, sign = random.uniform(3, 8), int(random.choice([0, 90])), random.choice([-1, 1])
        faults[cause] = {
            "aerodynamic": sim.Erosion(*at, loss_pct=pct, ramp_days=ramp),
            "gearbox": sim.GearboxLoss(*at, loss_pct=pct, ramp_days=ramp),
            "electrical": sim.ElectricalLoss(*at, loss_pct=pct, ramp_days=ramp),
            "controller": sim.ControllerUpdate(
                *at,
                pitch_shift_deg=float(random.choice([-1, 0, 1])),
                torque_shift_pct=sign * 2 * pct,
                logged_as=None,
            ),
            # Reading 1 % high looks like a loss of 3 %.
            "anemometer": sim.AnemometerShift(*at, shift_pct=pct / 2, ramp_days=ramp),
        }[cause]
    scenario = sim.Scenario(
        seed=seed, start=start, days=820, turbine_count=10, changes=list(faults.values())
    )
    changes = read(built(folder / f"faults-{seed}", scenario), "marts.performance_changes")
    planted = pd.DataFrame(
        {
            "turbine_id": fault.turbine_id,
            "cause": cause,
            "true_start": pd.Timestamp(fault.start),
            "true_pct": -getattr(fault, "loss_pct", np.nan),
            "is_step": fault.ramp_days == 0,
        }
        for cause, fault in faults.items()
    )
    found = changes.merge(planted[["turbine_id", "true_start"]])
    found = found[found["detected_at"] > found["true_start"]].drop_duplicates("turbine_id")
    others = changes[~changes["turbine_id"].isin(planted["turbine_id"])].assign(cause="none")
    return pd.concat([planted.merge(found, how="left"), others])


def report_faults(farms: list[pd.DataFrame]) -> None:
    rows = pd.concat(farms, ignore_index=True)
    print(pd.crosstab(rows["cause"], rows["likely_cause"].fillna("not found")).to_string())
    found = rows.dropna(subset=["likely_cause", "true_start"])
    print(rows.groupby(["cause", "is_step"])["likely_cause"].agg(planted="size", found="count"))
    is_right = found["likely_cause"] == found["cause"].replace(PUBLISHED_AS)
    remains = [cause in possible for cause, possible in found[["cause", "possible_causes"]].values]
    sized, steps = found.dropna(subset=["true_pct", "change_pct"]), found[found["is_step"] == 1]
    figures = {
        "found": len(found),
        "cause right, %": 100 * is_right.mean(),
        "cause among those that remain, %": 100 * np.mean(remains),
        "anemometer faults with lost energy": found.query("cause == 'anemometer'")[
            "annual_loss_mwh"
        ].count(),
        "losses with a size": len(sized),
        "size covered, %": 100
        * sized["true_pct"].between(sized["lower_pct"], sized["upper_pct"]).mean(),
        "bias of the size": (sized["change_pct"] - sized["true_pct"]).mean(),
        "wrongly ended": found["ended_at"].count(),
        "median error of a step's start, days": (steps["started_at"] - steps["true_start"])
        .abs()
        .median()
        .days,
    }
    print(pd.Series(figures).round(1).to_string())
    delays = (steps["detected_at"] - steps["true_start"]).dt.days
    print("Median days to find a step:", delays.groupby(steps["cause"]).median().to_dict())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["published", "faults"])
    parser.add_argument("--first-seed", type=int, default=800)
    parser.add_argument("--farms", type=int)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses those it holds.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(given.workers) as pool:
        folder, first = given.keep or Path(scratch), given.first_seed
        if given.part == "published":
            seeds = range(first, first + (given.farms or 13))
            report_healthy(list(pool.map(partial(healthy_farm, folder), seeds)))
        else:
            seeds = range(first + 50, first + 50 + (given.farms or 16))
            report_faults(list(pool.map(partial(faulty_farm, folder), seeds)))


if __name__ == "__main__":
    main()
