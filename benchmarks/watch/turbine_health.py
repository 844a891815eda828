"""What the watch finds, and how often it finds what is not there.

    python -m benchmarks.watch.turbine_health planted FARM... [--ramps] [--sizes 1 2 3 4 5]
        [--dates 6]
    python -m benchmarks.watch.turbine_health healthy --keep FOLDER [--jumps] [--farms 2]

`planted` takes built farms. One turbine at a time loses power below rated in its hourly records,
from which the pairs' weeks and the watch are made again. A step counts as found if an alarm within
90 days is dated to within six weeks of it, and the untouched run has no such alarm. A ramp grows
for a year, and has 15 months. The baseline is `change_chart`, which watched power before the weekly
model did. It gets the same losses in its weekly residuals, and any new alarm of a fall counts.

`healthy` builds farms of 8 turbines and 4 years on both sites.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import product
from pathlib import Path
from typing import Literal

import duckdb
import numpy as np
import pandas as pd

from benchmarks.farms.warehouse_runs import build, configure, read
from benchmarks.records.simulator_noise import JUMPS_PER_YEAR
from bladewatch import simulation as sim
from bladewatch._sql import literal
from bladewatch._warehouse.context import read_settings
from bladewatch._warehouse.watch.change_charts import chart_of
from bladewatch._warehouse.watch.health import read_turbines
from bladewatch._warehouse.watch.watched_farm import read_watched
from bladewatch._warehouse.weekly.pair_vintages import farm_calendar, fit_pair_vintages
from bladewatch.methods import WeeklyFits, date_changes
from bladewatch.methods._watch.change_scan import POWER_VIEWS
from bladewatch.methods._watch.health.farm import Health, watch_farm
from bladewatch.methods._watch.health.looks import worth_a_look
from bladewatch.methods._weekly.modelled_series import ModelledSeries

SITES: tuple[Literal["default", "quiet"], ...] = ("default", "quiet")
FIRST_WEEK, DATING_WEEKS = 14, 6
# Weeks to grow, and weeks in which to be found.
STEP, RAMP = (0, 13), (52, 65)
NEAR_JUMP = pd.Timedelta(weeks=DATING_WEEKS)


def fall_starts(health: Health, weeks: range) -> list[int]:
    """As `performance_changes` would date the falls that alarmed in those weeks."""
    flat = np.zeros(health.series.shape[1])
    series = {
        POWER_VIEWS[view]: ModelledSeries(
            health.series[view], flat + 1, flat, scatter=health.scatter[view], drift=drift
        )
        for view, drift in health.drifts.items()
    }
    fits = WeeklyFits(series, {name: each.noise for name, each in series.items()})
    changes = date_changes(fits, health.alarms)
    return [
        each.shape.start for each in changes if each.alarm.sign < 0 and each.alarm.week in weeks
    ]


class Watch:
    def __init__(self, farm: Path) -> None:
        self.con = duckdb.connect(farm / "output" / "warehouse.duckdb", read_only=True)
        self.con.execute("use analyses; set threads = 1")
        self.settings = read_settings(self.con.table("landing.farm_settings"))
        self.calendar = farm_calendar(self.con.table("int_watches"))
        inputs = map(self.con.table, ("fitted_weekly_residuals", "int_watches", "int_lasting_work"))
        self.chart_calendar, charted = read_watched(*inputs)
        self.charted = {each.turbine_id: each for each in charted}

    def chart_alarms(self, name: str, start: datetime, grows: int, lasts: int, pct: float) -> bool:
        """Whether the baseline finds a fall in the `lasts` weeks from `start`."""
        turbine, first = self.charted[name], self.chart_calendar.week(start)
        ages = np.arange(self.chart_calendar.week_count) - first + 0.5
        kept = 1 - pct / 100 * np.clip(ages / grows if grows else np.sign(ages), 0, 1)
        series = {
            view: replace(own, values=((100 + own.values) * kept - 100)[: first + lasts])
            for view in turbine.power_views
            for own in [turbine.series[view]]
        }
        chart = chart_of(replace(turbine, series=series), self.settings["false_alarms_per_year"])
        return bool(chart and any(each.sign < 0 and each.week >= first for each in chart.alarms))

    def run(
        self, weeks: int, name: str, start: datetime, grows: int, pct: float
    ) -> dict[str, Health]:
        con, end = self.con, literal(self.calendar.start(weeks))
        watches = con.sql(
            f"select * replace ({end}::timestamp as whole_weeks_ended_at) from int_watches"
        )
        grown = (
            f"date_diff('hour', {literal(start)}::timestamp, interval_start) / {168 * grows + 1}"
        )
        lost = f"{pct / 100} * least(greatest({grown}, 0), 1) * part_load"
        hours = con.sql(
            f"select * replace (load - {lost} as load, part_load - {lost} as part_load) "
            f"from int_steady_hours where turbine_id = {literal(name)} "
            f"union all from int_steady_hours where turbine_id <> {literal(name)}"
        )
        # Only its own pairs change.
        own = watches.select(
            f"* replace (if(turbine_id = {literal(name)}, nearest_ids, "
            f"list_intersect(nearest_ids, [{literal(name)}])) as nearest_ids)"
        )
        others = con.table("fitted_pair_vintages").filter(
            f"{literal(name)} not in (turbine_id, neighbour_id)"
        )
        vintages = others.union(con.from_arrow(fit_pair_vintages(hours, own)))
        tables = ("fitted_weekly_residuals", "int_lasting_work", "int_inspection_grades")
        curves, work, grades = map(con.table, tables)
        turbines = read_turbines(vintages, curves.limit(0), watches, work, grades)
        return watch_farm(turbines, weeks, self.settings["false_alarms_per_year"])


def plants(farm: Path, given: argparse.Namespace) -> Iterator[dict[str, object]]:
    watch, (grows, allowed) = Watch(farm), RAMP if given.ramps else STEP
    names = [
        name
        for (name,) in watch.con.sql("select turbine_id from int_watches order by 1").fetchall()
    ]
    last = min(watch.calendar.week_count - allowed, given.last_week)
    firsts = np.linspace(FIRST_WEEK, last, given.dates * len(names)).round().astype(int).tolist()
    # No week depends on a later one, so one run serves for all dates.
    untouched = watch.run(last + allowed, names[0], watch.calendar.start(0), grows, 0)
    for turn, first in enumerate(firsts):
        name, start = names[turn % len(names)], watch.calendar.start(first)
        anyway, charts = untouched[name], partial(watch.chart_alarms, name, start, grows, allowed)
        odds = watch.settings["worth_a_look_odds"]

        def is_alarmed(health: Health, first: int = first) -> bool:
            starts = fall_starts(health, range(first, first + allowed))
            return any(given.ramps or abs(each - first) <= DATING_WEEKS for each in starts)

        for pct in given.sizes:
            health = watch.run(first + allowed, name, start, grows, pct)[name]
            alarm = is_alarmed(health) and not is_alarmed(anyway)
            look = (worth_a_look(health, odds) > worth_a_look(anyway, odds)[: first + allowed])[
                first:
            ].any()
            lower, upper = health.known[1:3, np.isfinite(health.known[0])][:, -1]
            yield {
                "farm": farm.name,
                "loss": pct,
                "alarm": alarm,
                "at least a look": alarm or look,
                "interval holds": lower <= -pct <= upper,
                "baseline": charts(pct) and not charts(0),
                "after its reference": start
                >= watch.chart_calendar.start(watch.charted[name].first_week),
            }


def healthy(root: Path, scenario: sim.Scenario) -> dict[str, float]:
    if not root.exists():
        sim.simulate(scenario).write(root)
    configure(root, settings={"study_logged_work": 0})
    build(root, "+performance_changes", "+turbine_health")
    weeks = read(root, "marts.turbine_health").dropna(subset="is_worth_a_look")
    changes, looks = read(root, "marts.performance_changes"), weeks["is_worth_a_look"].astype(bool)
    figures = {
        "years": len(weeks) * 7 / 365.25,
        "alarms": read(root, "analyses.int_charts")["alarm"].count(),
        "changes": len(changes),
        "years worth a look": looks.sum() * 7 / 365.25,
        "times on the list": (
            looks & ~looks.groupby(weeks["turbine_id"]).shift(fill_value=False)
        ).sum(),
        "lasting established losses": len(changes.query("annual_loss_mwh > 0 and ended_at.isna()")),
    }
    if scenario.jumps_per_year:
        jumps = pd.read_csv(root / "truth" / "jumps.csv", parse_dates=["started_at"])
        both = changes.merge(jumps, on="turbine_id", suffixes=("", "_truly"))
        found = both[(both["started_at"] - both["started_at_truly"]).abs() <= NEAR_JUMP]
        # A vane that was knocked in the same weeks does lose energy.
        vanes = (found["sensor"] == "vane").groupby([found["turbine_id"], found["detected_at"]])
        sensors = found.assign(is_turned=vanes.transform("any")).query("sensor == 'anemometer'")
        figures["changes at no jump"] = len(changes) - len(
            found.drop_duplicates(["turbine_id", "detected_at"])
        )
        figures["anemometer jumps"] = (jumps["sensor"] == "anemometer").sum()
        figures["of them found"] = len(sensors)
        figures["of them an established loss"] = len(
            sensors.query("annual_loss_mwh > 0 and not is_turned")
        )
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("part", choices=["planted", "healthy"])
    add("built", type=Path, nargs="*")
    add("--ramps", action="store_true")
    add("--sizes", type=float, nargs="+", default=[1, 2, 3, 4, 5])
    add("--dates", type=int, default=12, help="For each turbine.")
    add("--last-week", type=int, default=104, help="The latest on which a loss begins.")
    add("--keep", type=Path, default=Path("healthy"))
    add("--jumps", action="store_true")
    add("--farms", type=int, default=2, help="On each site.")
    add("--first-seed", type=int, default=300)
    given = parser.parse_args()
    if given.part == "planted":
        rows = pd.DataFrame(row for farm in given.built for row in plants(farm, given))
        for keys in (["farm", "loss"], ["after its reference", "farm", "loss"]):
            print(rows.assign(cases=1).groupby(keys).sum().to_string())
        return
    found = {}
    for number, site in product(range(given.farms), SITES):
        seed = 4 * (given.first_seed + number) + 2 * (site == "quiet") + given.jumps
        scenario = sim.Scenario(seed=seed, site=site, jumps_per_year=JUMPS_PER_YEAR * given.jumps)
        found[site, seed] = healthy(given.keep / f"{site}-{seed}", scenario)
        print(site, seed, found[site, seed], flush=True)
    print(pd.DataFrame(found).T.groupby(level=0).sum().round(1).T.to_string())


if __name__ == "__main__":
    main()
