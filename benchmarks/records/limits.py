"""Caps and night modes, planted in the records of La Haute Borne and Kelmarsh.

    python -m benchmarks.records.limits FARM... [--find] [--only WORD]

Each FARM is a folder that has been built. With --find, every turbine gets every limit for a
quarter, and the dates that were found are compared with the planted ones, and with the first and
last record that the limit changed. Otherwise each limit lasts through the period after, on the test
turbine and then on a control, and the verdict is set beside the untouched one.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import QUICK_METHODS, records, write
from benchmarks.farms.warehouse_runs import build, period, read

# A record counts as changed if it lost this share of rated power. Gusts take a trace from all.
CHANGED_LOAD = 0.01
WEEK_DAYS = 7
Limit = Callable[[pd.DataFrame], pd.Series]


def cap(load: float, softness: float = 0) -> Limit:
    """With `softness`, gusts meet the cap before the mean does, as on a real turbine."""

    def limited(rows: pd.DataFrame) -> pd.Series:
        power, limit = rows["power_kw"], load * rows["rated_power_kw"]
        if not softness:
            return np.minimum(power, limit)
        # At rated power, the unlimited mean has lost to the gusts already.
        spread = softness * power.clip(lower=1) * (1 - power / rows["rated_power_kw"]).clip(0.01)
        gusts = np.array([-1.53, -0.89, -0.49, -0.16, 0.16, 0.49, 0.89, 1.53])
        noise = np.random.default_rng(0).normal(0, 2, len(rows)) * (power > limit)
        return sum(np.minimum(power + gust * spread, limit) for gust in gusts) / len(gusts) + noise

    return limited


def at_night(limit: Limit) -> Limit:
    def limited(rows: pd.DataFrame) -> pd.Series:
        return limit(rows).where((rows["timestamp"].dt.hour + 2) % 24 < 8, rows["power_kw"])

    return limited


LIMITS: dict[str, Limit] = {
    "cap 60": cap(0.6),
    "soft cap 70": cap(0.7, 0.4),
    "cap 85": cap(0.85),
    "night cap 50": at_night(cap(0.5, 0.4)),
    "night curve": at_night(
        lambda rows: rows["power_kw"].where(rows["power_kw"] < 0, 0.88 * rows["power_kw"])
    ),
}


def planted(rows: pd.DataFrame, limit: Limit, within: pd.Series, has_pitch: bool) -> pd.DataFrame:
    power = limit(rows).where(within, rows["power_kw"])
    shed = (1 - power / rows["power_kw"].clip(lower=1)).where(power < rows["power_kw"], 0)
    pitch = rows["pitch_deg"] + 25 * shed if has_pitch else np.nan
    return rows.assign(power_kw=power, pitch_deg=pitch)


def find(source: Path, farm: Path, seed: int) -> pd.DataFrame:
    scada, turbines = records(source)
    generator, copies, truth = np.random.default_rng(seed), [], list[tuple[object, ...]]()
    first, last = scada["timestamp"].min(), scada["timestamp"].max()
    for _, rows in scada.groupby("turbine_id"):
        for name, limit in LIMITS.items():
            has_pitch = len(truth) % 2 == 0
            start = first + pd.Timedelta(days=generator.integers(30, (last - first).days - 120))
            end, copy = start + pd.Timedelta(days=91), f"T{len(truth)}"
            within = rows["timestamp"].between(start, end, "left")
            copies.append(planted(rows, limit, within, has_pitch).assign(turbine_id=copy))
            lost_kw = rows["power_kw"] - copies[-1]["power_kw"]
            changed = rows["timestamp"][lost_kw > CHANGED_LOAD * rows["rated_power_kw"]]
            dates = start, end, changed.min(), changed.max()
            truth.append((copy, name, has_pitch, lost_kw.sum() / 6000, *dates))
    columns = ["turbine_id", "limit", "pitch", "mwh", "start", "end", "first", "last"]
    known = pd.DataFrame(truth, columns=columns)
    listed = known[["turbine_id"]].assign(rated_power_kw=turbines["rated_power_kw"].iloc[0])
    write(source, farm, pd.concat(copies), listed)
    build(farm, "+fitted_limits")
    return compared(known, read(farm, "preparation.fitted_limits"))


def compared(known: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    both = known.merge(found.query("is_standing"), "left")
    edges = {"start": "started_at", "end": "ended_at", "first": "started_at", "last": "ended_at"}
    errors = {f"{true}_days": (both[at] - both[true]).dt.days for true, at in edges.items()}
    unshown = ["end", "first", "last", "started_at", "ended_at"]
    return both.assign(**errors).drop(columns=[*unshown, "is_standing", "is_logged", "is_ongoing"])


def tally(errors: pd.DataFrame) -> pd.DataFrame:
    """Between a planted date and the nearest changed record, the records cannot tell the day."""
    days = errors.filter(like="_days")
    is_near = days.abs() <= WEEK_DAYS
    counts = {
        "planted": ~errors.duplicated(["turbine_id", "start"]),
        "found": errors["pattern"].notna(),
        "near_planted": is_near["start_days"] & is_near["end_days"],
        "near_changed": is_near["first_days"] & is_near["last_days"],
        "near_between": (days[["start_days", "last_days"]] >= -WEEK_DAYS).all(axis=1)
        & (days[["first_days", "end_days"]] <= WEEK_DAYS).all(axis=1),
    }
    return pd.DataFrame(counts).groupby(errors["limit"], sort=False).sum()


def move(source: Path, farm: Path, only: str) -> pd.DataFrame:
    scada, turbines = records(source)
    days = scada["timestamp"].dt.floor("D").drop_duplicates().sort_values().dt.date.tolist()[1:-1]
    half, names = len(days) // 2, sorted(scada["turbine_id"].unique())
    study = {"id": "study", "test": names[-2], "controls": [*names[:-2], names[-1]]}
    keys = {
        "studies": [
            study
            | {"before": period((days[0], days[half - 1])), "after": period((days[half], days[-1]))}
            | {"methods": QUICK_METHODS}
        ],
        "settings": {"trial_count": 3},
    }
    runs = [("none", names[-2], True), ("none", names[-2], False)]
    runs += [
        (name, turbine_id, (row + column) % 2 == 0)
        for row, name in enumerate(LIMITS)
        for column, turbine_id in enumerate((names[-2], names[0]))
        if only in name
    ]
    rows, untouched = [], dict[bool, float]()
    for name, turbine_id, has_pitch in runs:
        within = (scada["turbine_id"] == turbine_id) & (scada["timestamp"].dt.date >= days[half])
        limit = LIMITS.get(name, lambda rows: rows["power_kw"])
        write(source, farm, planted(scada, limit, within, has_pitch), turbines, **keys)
        build(farm, "+study_verdicts", "+performance_changes", "+uplift_estimates")
        [verdict] = read(farm, "marts.study_verdicts").to_dict("records")
        methods = read(farm, "marts.uplift_estimates").set_index("method")["uplift_pct"]
        charts = read(farm, "analyses.int_charts")
        usual = untouched.setdefault(has_pitch, verdict["uplift_pct"])
        rows.append(
            {"limit": name, "on": "test" if turbine_id == names[-2] else "control"}
            | {"pitch": has_pitch, "verdict": verdict["uplift_pct"]}
            | {"moved": verdict["uplift_pct"] - usual, "covered": verdict["covered_energy_pct"]}
            | {"losses": (read(farm, "marts.performance_changes")["change_pct"] < 0).sum()}
            | {"of_alarm_limit": (charts["change_pct"] / charts["lower_limit_pct"]).max()}
            | methods.to_dict()
        )
        print(pd.DataFrame(rows[-1:]).round(2).to_string(header=len(rows) == 1), flush=True)
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("farms", type=Path, nargs="+")
    parser.add_argument("--find", action="store_true")
    parser.add_argument("--only", default="")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        for source in arguments.farms:
            farm = (arguments.keep or Path(work)) / source.name
            if arguments.find:
                errors = find(source, farm, arguments.seed)
                print(errors.to_string(), tally(errors).to_string(), sep="\n", flush=True)
            else:
                move(source, farm, arguments.only)


if __name__ == "__main__":
    main()
