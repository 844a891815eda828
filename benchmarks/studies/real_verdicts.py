"""The verdict on real farms, with the date of change slid month by month.

    python -m benchmarks.studies.real_verdicts FARM... [--planted] [--all-methods] [--keep FOLDER]

Each FARM is a folder that has been built. Every turbine is set against all the others, over 3, 6
and 12 months a side, once as a blade repair and once with no category. Nothing was done on those
dates, so the true answer is taken as zero. With --planted, one turbine at a time gains or loses
power below rated in its records, and is studied on that date. To try an idea quickly, --keep
the farms and run again with --rejudge, which takes the methods' results as they are. With
--trials 0 in both runs, that takes a few minutes.
"""

import argparse
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import QUICK_METHODS, part_load_kw, records, write
from benchmarks.farms.warehouse_runs import build, configure, period, read

MONTHS = (3, 6, 12)
CATEGORIES = ("blade_repair", None)
# Of power below rated, which is 2 to 3 % of energy.
PLANTED_PCT = (3.5, -3.5)
# The date of a turbine's plant, as a share of the way through those that have a quarter a side.
PLANTED_PLACES = (0.3, 0.5, 0.7, 0.85)
AFTER_THE_METHODS = (
    *("+int_steady_hours", "farm_studies", "logged_studies", "int_designs", "int_unscreened_cases"),
    *("int_study_cases", "int_cases", "int_case_periods", "event_categories"),
    "weekly_readings+,+study_verdicts",
    *("int_case_work", "checked_cases", "int_case_checks", "int_case_energy"),
)

Options = argparse.Namespace


def slide(scada: pd.DataFrame) -> Iterator[tuple[int, pd.Timestamp]]:
    first, last = scada["timestamp"].quantile([0.001, 0.999]).dt.to_period("M")
    starts = pd.period_range(first, last + 1).to_timestamp()
    return ((months, day) for months in MONTHS for day in starts[months:-months])


def study(name: str, names: list[str], months: int, day: pd.Timestamp) -> dict[str, object]:
    length, one = pd.DateOffset(months=months), pd.Timedelta(days=1)
    return {
        "id": f"{months} {day.date()} {name}",
        "test": [name],
        "controls": [other for other in names if other != name],
        "before": period(((day - length).date(), (day - one).date())),
        "after": period((day.date(), (day + length - one).date())),
    }


def judge(farm: Path, studies: list[dict[str, object]], options: Options) -> pd.DataFrame:
    """A row per study and method, and one for the verdict in each category."""
    found: list[pd.DataFrame] = []
    for category in CATEGORIES:
        keys = {"category": category} | ({} if options.all_methods else {"methods": QUICK_METHODS})
        settings = {"studies_stand_alone": 1, "trial_count": options.trials}
        configure(farm, studies=[each | keys for each in studies], settings=settings)
        build(farm, *(AFTER_THE_METHODS if found or options.rejudge else ["+study_verdicts"]))
        label = f"verdict, {category or 'no category'}"
        found.append(read(farm, "marts.study_verdicts").assign(method=label))
    cases = read(farm, "analyses.int_study_cases")[["case_id", "study_id"]]
    jumps = read(farm, "analyses.int_case_jumps").merge(cases)
    methods = read(farm, "analyses.int_case_estimates").dropna(subset="study_id")
    zero = found[0][["study_id"]].assign(method="always zero", uplift_pct=0.0)
    rows = pd.concat([*found, methods, zero], ignore_index=True)
    words = rows["study_id"].str.split(n=2, expand=True)
    # A step that the study of any turbine found in these periods.
    with_steps = {" ".join(each.split()[:2]) for each in jumps["study_id"]}
    has_step = (words[0] + " " + words[1]).isin(with_steps)
    return rows.assign(months=words[0].astype(int), has_step=has_step, true_pct=0.0)


def unplanted(source: Path, farm: Path, options: Options) -> pd.DataFrame:
    scada, turbines = records(source)
    names = sorted(scada["turbine_id"].unique())
    if not farm.exists():
        write(source, farm, scada, turbines)
    return judge(farm, [study(n, names, *when) for when in slide(scada) for n in names], options)


def planted(source: Path, folder: Path, options: Options) -> pd.DataFrame:
    scada, turbines = records(source)
    names, dates = sorted(scada["turbine_id"].unique()), list(slide(scada))
    days = [day for months, day in dates if months == MONTHS[0]]
    found = []
    for number, (name, place) in enumerate(zip(names, cycle(PLANTED_PLACES))):
        day, farm = days[round(place * (len(days) - 1))], folder / str(number)
        is_after = (scada["turbine_id"] == name) & (scada["timestamp"] >= day)
        added = PLANTED_PCT[number % 2] / 100 * part_load_kw(scada).where(is_after, 0)
        if not farm.exists():
            write(source, farm, scada.assign(power_kw=scada["power_kw"] + added), turbines)
        rows = judge(farm, [study(name, names, *when) for when in dates if when[1] == day], options)
        truth = {}
        for months in MONTHS:
            within = is_after & (scada["timestamp"] < day + pd.DateOffset(months=months))
            truth[months] = 100 * added[within].sum() / scada["power_kw"][within].clip(0).sum()
        found.append(rows.assign(true_pct=rows["months"].map(truth)))
    return pd.concat(found, ignore_index=True)


def summarise(rows: pd.DataFrame) -> pd.Series:
    found = rows.dropna(subset="uplift_pct")
    true, stated = found["true_pct"], found.dropna(subset="lower_pct")
    sign = np.sign(stated["lower_pct"]).where(stated["lower_pct"] * stated["upper_pct"] > 0, 0)
    is_called = sign == np.sign(stated["true_pct"]) if true.any() else sign != 0
    figures = {
        "cases": len(rows),
        "no result": len(rows) - len(found),
        "RMS": ((found["uplift_pct"] - true) ** 2).mean() ** 0.5,
        "median margin": (stated["upper_pct"] - stated["uplift_pct"]).median(),
        "holds, %": 100 * stated.eval("lower_pct <= true_pct <= upper_pct").mean(),
        "called, %": 100 * is_called.sum() / len(rows),
    }
    return pd.Series(figures).round(2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("farms", type=Path, nargs="+")
    parser.add_argument("--planted", action="store_true")
    parser.add_argument("--all-methods", action="store_true")
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--rejudge", action="store_true")
    parser.add_argument("--keep", type=Path)
    given = parser.parse_args()
    run = planted if given.planted else unplanted
    with tempfile.TemporaryDirectory() as scratch:
        for source in given.farms:
            rows = run(source, (given.keep or Path(scratch)) / run.__name__ / source.name, given)
            print(source.name)
            print(rows.groupby(["months", "method"]).apply(summarise).to_string(), flush=True)
            verdicts = rows[rows["method"].str.startswith("verdict")]
            print(verdicts.groupby(["has_step", "method"]).apply(summarise).to_string(), flush=True)


if __name__ == "__main__":
    main()
