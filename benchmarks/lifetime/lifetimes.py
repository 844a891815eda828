"""The lifetime models on simulated farms.

    python -m benchmarks.lifetime.lifetimes {fleet,null} [--keep FOLDER]

`fleet` has the paper's size: 12 turbines over 12 years, with a controller that reads its
anemometer. Blades erode by 2 % a year and are repaired every third summer. Each controller is
updated once, and half of the updates are missing from the log. It gives times and findings.

`null` counts the farms, of 100, in which some routine work is called significant. One is built. The
others replay its compiled models on records that the simulator's own signals call normal, since
preparing each would take ten times as long. The same farms then make fleets, for the pooled test.
"""

import argparse
import json
import runpy
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import duckdb
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.farms.warehouse_runs import build, configure, read
from bladewatch import simulation as sim
from bladewatch._fleet.pooling import pool_events
from bladewatch._project import PROJECT_DIR

MARTS = ("event_category_tests", "controller_updates", "lifetime_indices", "tpi_weekly")
REPLAYED = """
    int_lasting_work int_neighbour_records int_reference_periods int_watch_neighbours
    int_whole_weeks int_watches int_limit_weeks int_signal_cells int_signal_weeks
    int_neighbour_cells int_neighbour_weeks
    int_soiling_weeks fitted_weekly_residuals int_tpi_turbines int_tpi_bins fitted_tpi
    int_lifetime_indices fitted_lifetimes int_schedule_weeks fitted_controller_updates
    controller_updates int_event_confounders int_event_visits fitted_event_impacts event_impacts
    event_category_tests
"""


def built(root: Path, scenario: sim.Scenario) -> Path:
    if not root.exists():
        sim.simulate(scenario).write(root)
        configure(root, settings={"study_logged_work": 0})
        build(root, *(f"+{name}" for name in MARTS))
    return root


def fleet(folder: Path, seed: int) -> None:
    random, start = np.random.default_rng(seed), date(2010, 1, 1)
    changes: list[sim.Change] = []
    updates = {}
    for index, name in enumerate(sim.Scenario(turbine_count=12).turbine_ids):
        changes.append(sim.Erosion(name, start, loss_pct=24, ramp_days=4383))
        for year in range(2012 + index % 3, 2022, 3):
            day = date(year, 5, 1) + timedelta(int(random.integers(130)))
            changes.append(sim.BladeRepair(name, day))
        updates[name] = start + timedelta(int(random.integers(60, 4300)))
        logged = "controller_update" if index % 2 else None
        pitch = float(random.choice([-1, 0]))
        changes.append(
            sim.ControllerUpdate(name, updates[name], pitch_shift_deg=pitch, logged_as=logged)
        )
    scenario = sim.Scenario(
        seed=seed,
        turbine_count=12,
        start=start,
        days=4383,
        changes=changes,
        controller="anemometer",
    )
    root = built(folder / "fleet", scenario)
    build(
        root,
        *(
            f"path:{part}/lifetime"
            for part in ("models/intermediate", "python_models", "models/marts")
        ),
        afresh=True,
    )
    [run] = root.glob("output/dbt/*/run_results.json")
    steps = json.loads(run.read_text(encoding="utf-8"))["results"]
    seconds = pd.Series({step["unique_id"].split(".")[2]: step["execution_time"] for step in steps})
    print(f"{seconds.sum():.1f} s, one model at a time:", seconds.nlargest(6).round(1).to_dict())

    found = read(root, "marts.controller_updates")
    found["days_off"] = (
        found["week_start"] - pd.to_datetime(found["turbine_id"].map(updates))
    ).dt.days
    print(found[["turbine_id", "week_start", "days_off", "is_certain", "is_logged"]].to_string())
    tests = read(root, "marts.event_category_tests").set_index(
        ["category", "performance_index", "measure"]
    )
    shown = tests.query(
        "category in ('blade_repair', 'blade_inspection') or verdict in ('gain', 'loss')"
    )
    print(
        shown[
            [
                "event_count",
                "verdict",
                "excess_pct",
                "lower_pct",
                "upper_pct",
                "p_value",
                "adjusted_p_value",
            ]
        ].to_string()
    )


def null_scenario(seed: int) -> sim.Scenario:
    return sim.Scenario(
        seed=seed, turbine_count=6, days=1096, controller="anemometer" if seed % 2 else "torque"
    )


def replay(template: Path, seed: int) -> list[pd.DataFrame]:
    """The farm's tests, and its visits' impacts."""
    threadpool_limits(1)
    farm = sim.simulate(null_scenario(seed))
    [manifest] = template.glob("output/dbt/*/manifest.json")
    nodes = {node["name"]: node for node in json.loads(manifest.read_bytes())["nodes"].values()}
    with tempfile.TemporaryDirectory() as work:
        path = shutil.copy(template / "output" / "warehouse.duckdb", work)
        with duckdb.connect(path, config={"threads": 1}) as warehouse:
            for name in ("scada", "era5", "maintenance"):
                warehouse.register(f"new_{name}", getattr(farm, name))
            warehouse.execute(
                (Path(__file__).with_name("light_preparation.sql")).read_text("utf-8")
            )
            dbt = SimpleNamespace(
                config=lambda **_: None,
                ref=lambda name: warehouse.sql(f"from {nodes[name]['relation_name']}"),
            )
            for node in (nodes[name] for name in REPLAYED.split()):
                query = node["compiled_code"]
                if node["language"] == "python":
                    model = runpy.run_path(str(PROJECT_DIR / node["original_file_path"]))["model"]
                    warehouse.register("fitted", model(dbt, warehouse))
                    query = "from fitted"
                warehouse.execute(f"create or replace table {node['relation_name']} as {query}")
            names = "marts.event_category_tests", "marts.event_impacts"
            return [warehouse.table(name).df().assign(seed=seed) for name in names]


def pooled_null(impacts: pd.DataFrame, farm_count: int) -> None:
    """The farms are dealt into fleets, each into one."""
    fleets = impacts.assign(farm_id=impacts["seed"]).groupby(impacts["seed"] // farm_count)
    tests = pd.concat(
        pool_events(duckdb.from_df(own)).to_pandas().assign(fleet=number) for number, own in fleets
    ).dropna(subset="p_value")
    is_false = (tests["adjusted_p_value"] < 0.05).groupby(tests["fleet"]).any()
    print(
        f"Fleets of {farm_count}: {is_false.sum()} of {len(fleets)} have a false finding. Of "
        f"{len(tests)} single tests, {(tests['p_value'] < 0.05).mean():.1%} are under 0.05."
    )
    print(tests.query("adjusted_p_value < 0.05").round(3).to_string())


def null(folder: Path, seeds: range, workers: int) -> None:
    template = built(folder / "null", null_scenario(seeds[0]))
    with ProcessPoolExecutor(workers) as pool:
        farms = pool.map(partial(replay, template), seeds)
        tests, impacts = map(pd.concat, zip(*farms, strict=True))
    tests = tests.dropna(subset="p_value")
    is_low = tests[["p_value", "random_date_p_value", "adjusted_p_value"]] < 0.05
    print(f"{len(tests) / len(seeds):.0f} tests a farm. Farms with some value under 0.05:")
    print(is_low.groupby(tests["seed"]).any().sum().to_string())
    corrected = tests.groupby("seed")["p_value"].agg(lambda values: values.min() * len(values))
    print("The paper's tests with Holm's correction alone:", (corrected < 0.05).sum())
    print("Share of single tests, %:")
    print((100 * is_low.groupby([tests["performance_index"], tests["measure"]]).mean()).round(1))
    for farm_count in (2, 5, 20):
        pooled_null(impacts, farm_count)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["fleet", "null"])
    parser.add_argument("--first-seed", type=int, default=900)
    parser.add_argument("--farms", type=int, default=100)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="Keeps the farms, and reuses those it holds.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, first = given.keep or Path(scratch), given.first_seed
        if given.part == "fleet":
            fleet(folder, first)
        else:
            null(folder, range(first, first + given.farms), given.workers)


if __name__ == "__main__":
    main()
