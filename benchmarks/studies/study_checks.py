"""What `study_checks` catch on real farms, and how often they object with nothing planted.

    python -m benchmarks.studies.study_checks FARM... [--planted [--every N] | --built [PLANT...]]

Each FARM is a folder that has been built. With no flag, every turbine is checked on each sliding
date of real_verdicts.py. --planted puts each of PLANTS into the prepared records of every Nth such
case. --built puts them into the files of the farm's longest periods instead, one build each, so
that preparation meets them too.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import part_load_kw, records, write
from benchmarks.farms.warehouse_runs import build, read
from benchmarks.studies.real_verdicts import CATEGORIES, slide, study
from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.checks.case_checks import CHECKS, run_checks
from bladewatch._warehouse.studies.checks.nacelle import ANGLE_COLUMNS
from bladewatch.methods._statistics.circular import signed_deg
from bladewatch.methods._studies.checks.turning import yaw_loss_pct

# From a turbine's records of the period after, to the columns that change.
Columns = dict[str, pd.Series]
Plant = Callable[[pd.DataFrame], Columns]
FIGURES = ("measured", "allowed", "message")
MOVES = (0, 1, 2, 3, np.inf)


def sector(centre_deg: float, width_deg: float, pct: float, rows: pd.DataFrame) -> Columns:
    """The anemometer and the power move together, along the turbine's curve."""
    apart = signed_deg(rows["wind_direction_deg"] - centre_deg)
    wind = rows["wind_speed_ms"]
    moved = wind * (1 + pct / 100 * np.nan_to_num(np.exp(-((apart / width_deg) ** 2))))
    curve = rows[["wind_speed_ms", "power_kw"]].groupby((2 * wind).round()).median().dropna()
    old, new = (np.interp(w, curve["wind_speed_ms"], curve["power_kw"]) for w in (wind, moved))
    factor = np.nan_to_num(np.maximum(new, 1) / np.maximum(old, 1), nan=1)
    return {"wind_speed_ms": moved, "power_kw": rows["power_kw"] * factor}


def blades(pct: float | pd.Series, rows: pd.DataFrame) -> Columns:
    return {"power_kw": rows["power_kw"] + pct / 100 * part_load_kw(rows)}


def night(pct: float, rows: pd.DataFrame) -> Columns:
    return blades(pct * ~rows["timestamp"].dt.hour.between(6, 21), rows)


def meter(pct: float, rows: pd.DataFrame) -> Columns:
    return {"power_kw": rows["power_kw"] * (1 + pct / 100)}


def yaw(degrees: float, rows: pd.DataFrame) -> Columns:
    """A moved vane, which still reads zero."""
    turned = {n: (rows[n] + degrees) % 360 for n in ("wind_direction_deg", "nacelle_direction_deg")}
    return turned | blades(-yaw_loss_pct(degrees) / 0.7, rows)


def trend(pct: float, rows: pd.DataFrame) -> Columns:
    """Through both periods, by `pct` in each."""
    elapsed = rows["timestamp"] - rows["timestamp"].min()
    return blades(2 * pct * elapsed / elapsed.max(), rows)


SECTORS = [
    *((210, 20, -7), (210, 20, 7), (240, 30, -4), (180, 12, -10), (60, 20, -10), (300, 30, 7)),
    *((120, 30, -10), (20, 20, 7), (270, 15, -5)),
]
PLANTS: dict[tuple[str, str], Plant] = {
    ("sector", "{2:+} % within {1} of {0}".format(*each)): partial(sector, *each)
    for each in SECTORS
} | {
    (plant.__name__, f"{size:+}"): partial(plant, size)
    for plant, sizes in (
        (meter, (4, -4, 2, -2, 5, -5, -10)),
        (night, (-5, 8)),
        (yaw, (8, -12)),
        (trend, (-5,)),
        (blades, (3, -20, 20)),
    )
    for size in sizes
}


def planted(rows: pd.DataFrame, case: Case, kind: str, plant: Plant) -> pd.DataFrame:
    first = case.before_first_day if kind == "trend" else case.after_first_day
    # A trend is sized by the periods. Anything else lasts.
    last = pd.Timestamp(case.after_last_day) if kind == "trend" else pd.Timestamp.max
    days = rows["timestamp"].dt.normalize()
    hit = (rows["turbine_id"] == case.turbine_id) & days.between(pd.Timestamp(first), last)
    changed = rows.copy()
    for column, values in plant(rows[hit]).items():
        changed.loc[hit, column] = values
    return changed


def cases(scada: pd.DataFrame) -> Iterator[tuple[int, dict[str, Any], Case]]:
    names = sorted(scada["turbine_id"].unique())
    for months, day in slide(scada):
        for name in names:
            keys: dict[str, Any] = study(name, names, months, day)
            days = [date.fromisoformat(d) for p in ("before", "after") for d in keys[p].values()]
            yield months, keys, Case(1, keys["id"], name, keys["controls"], [], 0, *days)


def prepared(source: Path) -> pd.DataFrame:
    """What the checks read, under the names of the farm's files."""
    with duckdb.connect(source / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        return warehouse.sql(
            "select records.* exclude (limit_spans) rename (interval_start as timestamp, "
            "reference_wind_ms as wind_speed_ms), yaw_error_deg, "
            "measured_wind_direction_deg as wind_direction_deg, "
            "measured_nacelle_direction_deg as nacelle_direction_deg "
            "from analyses.int_neighbour_records as records "
            "join preparation.int_records_flagged using (turbine_id, interval_start)"
        ).df()


def check(rows: pd.DataFrame, case: Case, settings: dict[str, float]) -> dict[str, Any]:
    """Each check's status, and the change in each view."""
    with duckdb.connect(config={"threads": 1}) as scratch:
        scratch.from_df(rows).select(
            "* rename (timestamp as interval_start, wind_speed_ms as reference_wind_ms, "
            "wind_direction_deg as measured_wind_direction_deg, "
            "nacelle_direction_deg as measured_nacelle_direction_deg)"
        ).create("records")
        table, places = scratch.table("records"), scratch.sql("select '' as turbine_id, 0")
        covered = scratch.sql("select 1 as case_id, 1")
        caps = scratch.sql(
            "select '' turbine_id, null::date first_day, null::date last_day, 1 flat_top_load"
        )
        inputs = table, table.select(*ANGLE_COLUMNS), places, covered, caps, settings
        [found] = run_checks([case], *inputs).to_pylist()
    parts = pd.DataFrame(found["parts"]).query("split == 'day_and_night'")
    changes = (parts["change_pct"] * parts["energy_share_pct"] / 100).groupby(parts["reference"])
    outcome = {each["check_name"]: each["status"] for each in found["findings"]}
    figures = {f"{f['check_name']}_{k}": f[k] for f in found["findings"] for k in FIGURES}
    return outcome | figures | dict(changes.sum())


def in_prepared_records(source: Path, every: int | None) -> pd.DataFrame:
    rows, found = prepared(source), []
    settings = dict(read(source, "marts.settings")[["name", "value"]].to_numpy())
    for months, _, case in list(cases(rows))[::-1][:: every or 1]:
        key, untouched = {"months": months, "study": case.study_id}, check(rows, case, settings)
        found.append(key | {"kind": "nothing", "move": 0} | untouched)
        for (kind, size), plant in PLANTS.items() if every else ():
            seen = check(planted(rows, case, kind, plant), case, settings)
            move = max(abs(seen[view] - untouched[view]) for view in ("neighbours", "own_curve"))
            found.append(key | {"kind": kind, "size": size, "move": move} | seen)
    table = pd.DataFrame(found)
    return table.assign(inconclusive=table.eq("failed").any(axis=1))


def in_builds(source: Path, farm: Path, chosen: list[str]) -> None:
    """Each verdict beside that of the untouched records, in each category."""
    scada, turbines = records(source)
    longest = list(cases(scada))[-len(turbines) :]
    _, keys, case = longest[-2]
    keys |= {"methods": ["iec_binning", "neighbour_model"]}
    studies = [keys | {"id": each or "no category", "category": each} for each in CATEGORIES]
    settings, untouched = {"trial_count": 0, "studies_stand_alone": 1}, None
    print(case.study_id)
    for (kind, size), plant in ({("nothing", ""): partial(meter, 0)} | PLANTS).items():
        if untouched is None or not chosen or f"{kind}{size}".startswith(tuple(chosen)):
            rows = planted(scada, case, kind, plant)
            write(source, farm, rows, turbines, settings=settings, studies=studies)
            build(farm, "+study_verdicts")
            found = read(farm, "marts.study_verdicts").set_index("study_id").sort_index()
            untouched = found if untouched is None else untouched
            found["move"] = (found["uplift_pct"] - untouched["uplift_pct"]).round(2)
            print(kind, size, found[["verdict", "move"]].T.to_dict("list"), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("farms", type=Path, nargs="+")
    parser.add_argument("--planted", action="store_true")
    parser.add_argument("--built", nargs="*", metavar="PLANT", help="such as meter-4; else all")
    parser.add_argument("--every", type=int, default=27)
    parser.add_argument("--save", type=Path, help="a folder for each case's outcome, as CSV")
    given = parser.parse_args()
    for source in given.farms:
        print(source.name)
        if given.built is not None:
            with tempfile.TemporaryDirectory() as scratch:
                in_builds(source, Path(scratch) / "farm", given.built)
            continue
        rows = in_prepared_records(source, given.every if given.planted else None)
        if given.save:
            rows.to_csv(given.save / f"{source.name}.csv", index=False)
        by = ["kind", pd.cut(rows["move"], MOVES, right=False)] if given.planted else ["months"]
        print(rows.groupby(by, observed=True)["inconclusive"].agg(["sum", "size"]).to_string())
        untouched = rows.query("kind == 'nothing'")[list(CHECKS)]
        print(untouched.apply(pd.Series.value_counts).fillna(0).astype(int), flush=True)


if __name__ == "__main__":
    main()
