"""Whether the blade plan forecasts well, and what following it earns.

    python -m benchmarks.watch.blade_plan simulated --keep FOLDER [--farms 2]
        [--sites default quiet]
    python -m benchmarks.watch.blade_plan real FARM --keep FOLDER [--dates 2]

`simulated` runs farms of 12 turbines for 8 years. Each April the farm is built from its records so
far. The inspections that the plan asks for are made, and it is drawn up again. Its repairs are made
in May, and change the records from then on. All policies are paid for the true energy.

`real` takes a built farm. One turbine at a time loses power below rated in its files, growing to
4 % over nine months, and the records end then.
"""

import argparse
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations, product
from pathlib import Path
from typing import Literal

import duckdb
import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import part_load_kw, records, write
from benchmarks.farms.warehouse_runs import build, configure, read
from bladewatch import simulation as sim
from bladewatch._warehouse.blades.plans import _blade_plans
from bladewatch._warehouse.blades.worn_farm import Inputs

START, END = date(2016, 1, 1), date(2024, 1, 1)
SPRINGS = range(START.year + 1, END.year)
PRICE, REPAIR, INSPECTION, DISCOUNT = 70, 15_000, 400, 1.06
ECONOMICS = {
    "price_per_mwh": PRICE,
    "cost_per_turbine": {"blade_repair": REPAIR, "blade_inspection": INSPECTION},
}
RAMP_PCT, RAMP = 4, pd.Timedelta(days=274)
INPUTS = (
    *("int_blade_terms", "int_watch_residuals", "int_watches", "int_lasting_work"),
    *("fitted_changes", "int_signal_weeks", "int_inspection_grades", "int_blade_scale"),
    "int_blade_rain",
)


def repair(name: str, year: int) -> sim.BladeRepair:
    return sim.BladeRepair(name, date(year, 5, 10), work_days=3)


def eroding(site: Literal["default", "quiet"], seed: int) -> sim.Scenario:
    farm = sim.Scenario(
        seed=seed, site=site, turbine_count=12, start=START, days=(END - START).days
    )
    random = np.random.default_rng([seed, 1])
    changes = [
        sim.RainErosion(
            name,
            START,
            incubation_years=random.uniform(1, 4),
            loss_pct_per_year=random.uniform(0.3, 2),
        )
        for name in farm.turbine_ids
    ]
    return replace(farm, changes=changes)


def true_days(farm: sim.Scenario) -> pd.DataFrame:
    """With every turbine repaired in one `year`, or never in year 0. A repair renews the blades, so
    any schedule is a chain of pieces of these."""
    found = []
    for year in (0, *SPRINGS):
        repairs = [repair(name, year) for name in farm.turbine_ids if year]
        truth = sim.simulate(replace(farm, changes=[*farm.changes, *repairs])).truth
        found.append(truth.blade_loss.assign(year=year))
    return pd.concat(found)


def draw_up(root: Path, grades: pd.DataFrame) -> pd.DataFrame:
    """The plan as a build draws it up, with these grades added. The watch is not fitted again."""
    with duckdb.connect(root / "output" / "warehouse.duckdb", read_only=True) as con:
        con.execute("use analyses")
        terms, residuals, *tables = map(con.table, INPUTS)
        inputs = Inputs(residuals.filter("signal like '%power'"), *tables)
        if len(grades):
            inputs = inputs._replace(inspections=inputs.inspections.union(con.from_df(grades)))
        plans = _blade_plans(terms, *inputs).to_pandas().dropna(subset="turbine_id")
    by_month = [{row["months_ahead"]: row for row in own} for own in plans["forecast"]]
    ahead = pd.DataFrame([each[12] for each in by_month]).add_suffix("_ahead")
    return pd.concat([plans[["turbine_id", "action", "reason"]], ahead], axis=1).assign(
        loss_pct=[each[0]["loss_pct"] for each in by_month],
        forecast_for=plans["planned_at"].dt.floor("D") + pd.DateOffset(years=1),
    )


def follow(root: Path, farm: sim.Scenario) -> pd.DataFrame:
    """Each spring's plan, with its forecast for a year later."""
    plans = []
    for year in SPRINGS:
        today, eve = date(year, 4, 1), date(year, 3, 31)
        # All are inspected, and a grade reaches the log only where the plan asks for one.
        looks = {name: sim.BladeInspection(name, eve) for name in farm.turbine_ids}
        changes = [*farm.changes, *looks.values()]
        run = sim.simulate(replace(farm, days=(today - START).days, changes=changes))
        log = run.maintenance
        is_held = (log["started_at"].dt.date == eve) & log["erosion_grade"].notna()
        for path in {*root.glob("*")} - {root / "output"}:
            (shutil.rmtree if path.is_dir() else Path.unlink)(path)
        replace(run, maintenance=log[~is_held]).write(root)
        configure(
            root, economics=ECONOMICS | {"end_of_life": END}, settings={"study_logged_work": 0}
        )
        build(root, *(f"+{name}" for name in INPUTS))
        grades = log.loc[is_held, ["turbine_id", "started_at", "erosion_grade"]]
        plan = draw_up(root, grades[:0])
        if asked := [*plan.query("action == 'inspect'")["turbine_id"]]:
            plan = draw_up(root, grades[grades["turbine_id"].isin(asked)])
        plans.append(plan.assign(year=year, is_inspected=plan["turbine_id"].isin(asked)))
        chosen = [repair(name, year) for name in plan.query("action == 'repair'")["turbine_id"]]
        farm = replace(farm, changes=[*farm.changes, *(looks[name] for name in asked), *chosen])
        print(f"{root.name} {year}: {len(asked)} inspected, {len(chosen)} repaired", flush=True)
    return pd.concat(plans)


def discounted(days: pd.Series | pd.Timestamp) -> pd.Series:
    return DISCOUNT ** -((days - pd.Timestamp(START)) / pd.Timedelta(days=365.25))


def earnings(own: pd.DataFrame) -> dict[tuple[int, ...], float]:
    """Of one turbine, for every schedule of repairs, over those of never repairing."""
    value = own.assign(value=PRICE * own["produced_mwh"] * discounted(own["day"]))
    sums = value.pivot_table("value", "day", "year").cumsum().shift(fill_value=0)
    days = {year: pd.Timestamp(repair("", year).start) for year in SPRINGS}

    def total(years: Sequence[int]) -> float:
        bounds = [sums.index[0], *map(days.get, years), sums.index[-1]]
        pieces = zip((0, *years), bounds, bounds[1:], strict=False)
        earned = sum(sums.at[end, year] - sums.at[first, year] for year, first, end in pieces)
        return float(earned - sum(REPAIR * discounted(days[year]) for year in years))

    schedules = (each for count in range(len(SPRINGS) + 1) for each in combinations(SPRINGS, count))
    return {years: total(years) - total(()) for years in schedules}


def judge(plans: pd.DataFrame, truth: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """What each policy earns, and each forecast beside what would have come without a repair."""
    earned, losses = [], truth.set_index(["turbine_id", "year", "day"])["loss_pct"].sort_index()
    rows = []
    for name, own in plans.groupby("turbine_id"):
        values = earnings(truth[truth["turbine_id"] == name])
        repaired = tuple(own.query("action == 'repair'")["year"])
        looks = sum(discounted(pd.Timestamp(y, 4, 1)) for y in own.query("is_inspected")["year"])
        fixed = {f"every {n} years": values[tuple(SPRINGS[n - 1 :: n])] for n in range(2, 8)}
        plan = values[repaired] - INSPECTION * looks
        earned.append({"the plan": plan, "perfect knowledge": max(values.values())} | fixed)
        for row in own[own["forecast_for"] < pd.Timestamp(END)].itertuples():
            since = max((year for year in repaired if year < row.year), default=0)
            rows.append(row._asdict() | {"truth": losses[name, since, row.forecast_for]})
    return pd.DataFrame(earned).sum(), pd.DataFrame(rows)


def simulated(given: argparse.Namespace) -> None:
    earned, forecasts = {}, []
    for number, site in product(range(given.farms), given.sites):
        seed = 2 * (given.first_seed + number) + (site == "quiet")
        root, farm = given.keep / f"{site}-{seed}", eroding(site, seed)
        truth, plans = (given.keep / f"{root.name}-{kind}.parquet" for kind in ("truth", "plans"))
        given.keep.mkdir(parents=True, exist_ok=True)
        if not plans.exists():
            shutil.rmtree(root, ignore_errors=True)
            follow(root, farm).to_parquet(plans)
        if not truth.exists():
            true_days(farm).to_parquet(truth)
        earned[site, seed], rows = judge(pd.read_parquet(plans), pd.read_parquet(truth))
        forecasts.append(rows.assign(site=site, seed=seed))
    rows = pd.concat(forecasts)
    rows = rows.assign(
        holds=100 * rows["truth"].between(rows["lower_pct_ahead"], rows["upper_pct_ahead"]),
        width=rows["upper_pct_ahead"] - rows["lower_pct_ahead"],
        bias=rows["loss_pct_ahead"] - rows["truth"],
        error=(rows["loss_pct_ahead"] - rows["truth"]).abs(),
        error_of_no_change=(rows["loss_pct"] - rows["truth"]).abs(),
        error_of_no_loss=rows["truth"],
    )
    for key in (["site", "seed"], "site", "year"):
        print(rows.groupby(key)[rows.columns[-6:]].mean().round(2).to_string())
    print(f"{len(rows)} forecasts. Earned over never repairing, in thousands:")
    print((pd.DataFrame(earned) / 1000).round().to_string())


def real(given: argparse.Namespace) -> Iterator[dict[str, object]]:
    scada, turbines = records(given.built)
    root, times = given.keep / given.built.name, scada["timestamp"]
    ends = pd.date_range(end=times.max(), periods=given.dates, freq="10W").floor("D")
    for end, name in product(ends, [None, *scada["turbine_id"].unique()]):
        rows = scada[times < end]
        grown = (1 - (end - rows["timestamp"]) / RAMP).clip(0) * (rows["turbine_id"] == name)
        rows = rows.assign(power_kw=rows["power_kw"] - RAMP_PCT / 100 * grown * part_load_kw(rows))
        write(given.built, root, rows, turbines, economics=ECONOMICS)
        build(root, "+blade_plan")
        plan = read(root, "marts.blade_plan")
        own = plan[plan["turbine_id"] == (name or plan["turbine_id"][0])].iloc[0]
        found = {"end": end.date(), "planted": name, "actions": plan["action"].str[0].sum()}
        found |= own[
            ["turbine_id", "priority", "action", "loss_pct", "lower_pct", "upper_pct"]
        ].to_dict()
        print(found, flush=True)
        yield found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("part", choices=["simulated", "real"])
    add("built", type=Path, nargs="?")
    add("--keep", type=Path, default=Path("plans"), help="Farms that it has finished are reused.")
    add("--farms", type=int, default=2, help="On each site.")
    add("--sites", nargs="+", default=["default", "quiet"])
    add("--first-seed", type=int, default=5000)
    add("--dates", type=int, default=2, help="On which the records end, ten weeks apart.")
    given = parser.parse_args()
    if given.part == "simulated":
        simulated(given)
    else:
        print(pd.DataFrame(real(given)).round(1).to_string())


if __name__ == "__main__":
    main()
