"""Toggle tests on real farms: placebos, planted gains, changed controls and nightly looks.

    python -m benchmarks.studies.toggles FARM... [--minutes 50] [--settling 5] [--alone]
    python -m benchmarks.studies.toggles FARM... --nightly | --daily

Each FARM is a folder that has been built. Every turbine is toggled in turn against the others, over
spans that begin 45 days apart, in five phases. Plants go into the records that the fit reads.
--nightly looks at each half year every night, and renews the prediction every ten days. --daily
measures the waves that power has within a day.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.farms.planted_farms import part_load_kw
from bladewatch._warehouse.context import read_settings
from bladewatch._warehouse.studies.toggles.checks import daily_allowance_pct
from bladewatch._warehouse.studies.toggles.farm_records import RECORD, FarmRecords, Wake, narrowed
from bladewatch._warehouse.studies.toggles.placebos import campaign_placebos, error_factor
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._studies.toggles.comparison import Comparison, Operation
from bladewatch.methods._studies.toggles.contrast import Contrast, contrast
from bladewatch.methods._studies.toggles.prediction import mean_load
from bladewatch.methods._studies.toggles.switches import States

STEP_DAYS, PHASES, PLANTED_PCT, CHANGE_PCT = 45, 5, 1.5, 3
HALF_YEAR_DAYS, RENEWED_DAYS = 182, 10


@dataclass(frozen=True)
class Span:
    farm: FarmRecords
    name: str
    controls: list[str]
    wakes: list[Wake]
    minutes: int
    settling: float

    def states(self, phase: int) -> States:
        lead = 10 * (phase * self.minutes // (10 * PHASES))
        return States.scheduled(self.farm.count, self.minutes, self.settling, lead)

    def operation(self) -> Operation:
        around = self.farm.surroundings(self.name, self.controls, self.wakes)
        return self.farm.operation(self.name, around, self.minutes / 5)

    def scaled(self, name: str, column: str, factor: np.ndarray) -> "Span":
        farm = self.farm
        rows = farm.rows[farm.rows["interval_start"].between(farm.start, self.last)].copy()
        own = rows["turbine_id"] == name
        rows.loc[own, column] *= factor[(rows["interval_start"][own] - farm.start) // RECORD]
        return replace(self, farm=FarmRecords(rows, farm.start, farm.count))

    @property
    def last(self) -> pd.Timestamp:
        return self.farm.start + (self.farm.count - 1) * RECORD


def spans(source: Path, days: int, given: argparse.Namespace) -> Iterator[Span]:
    with duckdb.connect(source / "output" / "results.duckdb", read_only=True) as results:
        settings, turbines = read_settings(results.table("settings")), results.table("turbines")
        rows = narrowed(results.table("turbine_records"), turbines, settings).df()
        wakes = results.sql(
            "select turbine_id, neighbour_id, bearing_deg, width_deg from wake_sectors"
        ).fetchall()
    names, times = sorted(rows["turbine_id"].unique()), rows["interval_start"]
    last = times.max() + timedelta(1 - days)
    for start in pd.date_range(times.min().ceil("D"), last, freq=f"{STEP_DAYS}D"):
        farm = FarmRecords(rows, start, days * RECORDS_PER_DAY)
        for name in names:
            controls = [other for other in names if other != name and not given.alone]
            own = [wake for wake in wakes if wake[1] == name]
            yield Span(farm, name, controls, own, given.minutes, given.settling)


def estimate(span: Span, comparison: Comparison, factor: float = 1) -> Contrast:
    found = contrast(comparison.sums()) or Contrast(np.nan, np.nan, np.nan)
    return found.widened(factor, daily_allowance_pct(comparison.switches, bool(span.controls)))


def plain_ratio_pct(span: Span, comparison: Comparison) -> float:
    """The turbine's energy over its controls', on against off, in the same records."""
    around = span.farm.surroundings(span.name, span.controls, span.wakes)
    level = mean_load(around.loads) if span.controls else np.ones(span.farm.count)
    used, states = comparison.is_usable & comparison.states.is_settled, comparison.states.is_on
    on, off = (
        comparison.operation.power_kw[rows].sum() / level[rows].sum()
        for rows in (used & (states == 1), used & (states == 0))
    )
    return float(100 * (on / off - 1))


def trials(span: Span, with_plants: bool) -> Iterator[dict[str, float]]:
    operation, later = span.operation(), np.arange(span.farm.count) >= span.farm.count // 2
    placebos = campaign_placebos(span.farm, span.name, span.controls, span.wakes, span.states(0))
    factor, changed = error_factor([*placebos]), {}
    if with_plants and span.controls:
        step = 1 + CHANGE_PCT / 100 * later
        changed["control"] = span.scaled(span.controls[0], "load", step).operation()
        changed["anemometer"] = span.scaled(span.name, "wind_ms", step).operation()
    load = pd.DataFrame({"power_kw": span.farm.column(span.name, "load"), "rated_power_kw": 1})
    part = np.nan_to_num((part_load_kw(load) / load["power_kw"]).to_numpy())
    for phase in range(PHASES):
        comparison = Comparison(operation, states := span.states(phase))
        found = estimate(span, comparison, factor)
        row = {"ours": found.uplift_pct, "margin": found.margin_pct, "widened": factor > 1}
        row["plain"] = plain_ratio_pct(span, comparison)
        row["stops"] = comparison.stops_differ or comparison.limits_differ
        for kind, other in changed.items():
            row[kind] = estimate(span, Comparison(other, states)).uplift_pct - found.uplift_pct
        if with_plants:
            power = np.where(comparison.is_usable, operation.power_kw, 0)
            gain = PLANTED_PCT / 100 * power.sum() / (power @ part) * part * states.is_on
            planted = span.scaled(span.name, "load", 1 + gain).operation()
            seen = estimate(span, Comparison(planted, states), factor)
            row |= {"planted": seen.uplift_pct, "called": seen.uplift_pct > seen.margin_pct}
        yield row


def summarise(rows: pd.DataFrame) -> pd.Series:
    figures = {
        "placebos": rows["ours"].count(),
        "RMS": (rows["ours"] ** 2).mean() ** 0.5,
        "RMS of a plain ratio": (rows["plain"] ** 2).mean() ** 0.5,
        "median margin": rows["margin"].median(),
        "holds zero, %": 100 * (rows["ours"].abs() <= rows["margin"]).sum() / rows["ours"].count(),
        "widened by placebos, %": 100 * rows["widened"].mean(),
        "stops or limits differ, %": 100 * rows["stops"].mean(),
    }
    if "planted" in rows:
        figures["planted, less its placebo"] = (rows["planted"] - rows["ours"]).mean()
        figures["planted and called, %"] = 100 * rows["called"].astype(float).mean()
    for kind in sorted({"control", "anemometer"} & set(rows)):
        figures[f"RMS move by the {kind}"] = (rows[kind] ** 2).mean() ** 0.5
        figures[f"largest move by the {kind}"] = rows[kind].abs().max()
    return pd.Series(figures).round(3)


def nightly(span: Span) -> Iterator[dict[str, bool]]:
    """Whether any look before the last calls a gain or a loss."""
    called = np.zeros((PHASES, 2), dtype=bool)
    for days in range(RENEWED_DAYS, HALF_YEAR_DAYS + RENEWED_DAYS, RENEWED_DAYS):
        count = min(days, HALF_YEAR_DAYS) * RECORDS_PER_DAY
        so_far = replace(span, farm=FarmRecords(span.farm.rows, span.farm.start, count))
        operation = so_far.operation()
        for phase in range(PHASES):
            sums = Comparison(operation, so_far.states(phase)).sums()
            for day in range(days - RENEWED_DAYS + 1, min(days + 1, HALF_YEAR_DAYS)):
                if found := contrast(sums.until(day * RECORDS_PER_DAY)):
                    margins = np.array([found.any_time_margin_pct(day), found.margin_pct])
                    called[phase] |= abs(found.uplift_pct) > margins
    return ({"valid at any time": ours, "the 90 % interval": naive} for ours, naive in called)


def daily_waves(span: Span) -> dict[str, float]:
    """The standard deviation of each wave's cosine and sine parts, in % of the power."""
    own = span.operation()
    used = np.isfinite(own.power_kw + own.expected_kw) & ~own.is_stopped
    gap, turn = (own.power_kw - own.expected_kw)[used], np.flatnonzero(used) / RECORDS_PER_DAY
    waves = {
        n: 2 * gap @ np.exp(2j * np.pi * n * turn) / own.power_kw[used].sum() for n in (1, 2, 3)
    }
    return {f"{n} a day": 100 * abs(wave) / 2**0.5 for n, wave in waves.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("farms", type=Path, nargs="+")
    parser.add_argument("--minutes", type=int, default=50)
    parser.add_argument("--settling", type=float, default=5)
    parser.add_argument("--days", type=int, nargs="+", default=[30, 90])
    for flag in ("alone", "nightly", "daily"):
        parser.add_argument(f"--{flag}", action="store_true")
    given = parser.parse_args()
    for days in [HALF_YEAR_DAYS] if given.nightly else [90] if given.daily else given.days:
        rows = pd.DataFrame(
            row | {"farm": farm.name}
            for farm in given.farms
            for span in spans(farm, days, given)
            for row in (
                nightly(span)
                if given.nightly
                else [daily_waves(span)]
                if given.daily
                else trials(span, with_plants=days == 90)
            )
        )
        groups = pd.concat([rows, rows.assign(farm="all")]).groupby("farm")
        if given.nightly:
            print(groups.agg(["sum", "size"]).to_string())
        elif given.daily:
            print(groups.agg(lambda each: (each**2).mean() ** 0.5).round(2).to_string())
        else:
            print(f"{days} days\n{groups.apply(summarise).T.to_string()}", flush=True)


if __name__ == "__main__":
    main()
