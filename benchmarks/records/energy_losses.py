"""Value stops and caps whose cost is known, on simulated farms and planted in real ones.

    python -m benchmarks.records.energy_losses FOLDER --la-haute-borne FARM --kelmarsh FARM

Each FARM is a built farm. Its records are copied into FOLDER with stops or caps planted in them.
Two baselines value the same records: at the mean power of the other turbines, whatever those did,
and by the turbine's binned power curve over all its normal records.
"""

import argparse
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml

from benchmarks.farms.warehouse_runs import build, read
from bladewatch.simulation import Scenario, simulate

MODELS = ("+operating_limits", "+potential_errors", "+energy_records", "+energy_losses")
CAP_SHARES = (0.6, 0.85, 0.7)
SIGNS = ("log", "pitch", "nothing")
PLANTS = ("stops", "farm-stops", "caps", "farm-caps", "year-cap")
# A cap that is shown by pitch raises it by this much, and more the more power is shed.
CAP_PITCH_DEG, FULL_SHED_PITCH_DEG = 3, 25
FEATHERED_DEG = 88
# A plant that cost less is left out of the relative errors.
LEAST_MWH = 5
ESTIMATES = {"found": "Bladewatch", "others": "Others' mean", "curve": "Own curve"}
COSTS = [f"{name}_mwh" for name in ESTIMATES]
SIGNALS = """
    turbine_id, interval_start as timestamp, power_kw, wind_speed_ms, pitch_deg, temperature_c,
    measured_wind_direction_deg as wind_direction_deg, vane_deg,
    measured_nacelle_direction_deg as nacelle_direction_deg
"""


@dataclass(frozen=True)
class Plant:
    turbine_ids: tuple[str, ...]
    started_at: pd.Timestamp
    ended_at: pd.Timestamp
    share: float
    """Of rated power. Zero is a stop."""

    def covers(self, records: pd.DataFrame, time: str) -> pd.Series:
        during = records[time].between(self.started_at, self.ended_at, inclusive="left")
        return during & records["turbine_id"].isin(self.turbine_ids)


def plants(
    kind: str, turn: int, names: list[str], first: pd.Timestamp, end: pd.Timestamp
) -> Iterator[Plant]:
    """Each `turn` gives the plants to other turbines."""

    def whose(index: int) -> tuple[str, ...]:
        return tuple(names) if kind.startswith("farm") else (names[(index + turn) % len(names)],)

    if kind.endswith("stops"):
        week = pd.Timedelta(weeks=1)
        step = 5 * week if kind == "farm-stops" else 2 * week
        for index, start in enumerate(pd.date_range(first + 3 * week, end - week, freq=step)):
            yield Plant(whose(index), start, start + week, 0)
    elif kind == "year-cap":
        yield Plant(whose(0), end - pd.DateOffset(years=1), end, CAP_SHARES[0])
    else:
        quarters = list(pd.date_range(first, end, freq="QS", inclusive="left"))
        for index, start in enumerate(quarters[1::2] if kind == "farm-caps" else quarters):
            share = CAP_SHARES[(index + 2 * turn) % len(CAP_SHARES)]
            yield Plant(whose(index), start, start + pd.DateOffset(months=3), share)


def write_planted(
    source: Path, farm: Path, kind: str, sign: str, turn: int
) -> tuple[pd.DataFrame, list[Plant]]:
    """Returns the records with their `true_kw`, and what was planted."""
    with duckdb.connect(source / "output" / "results.duckdb", read_only=True) as results:
        scada = results.sql(f"select {SIGNALS} from turbine_records order by all").df()
        turbines = results.sql(
            "select turbine_id, rated_power_kw, latitude, longitude, rotor_diameter_m, "
            "hub_height_m, elevation_m, model from turbines where record_count > 0 order by all"
        ).df()
    scada["true_kw"] = scada["power_kw"]
    rated_kw = turbines["rated_power_kw"].max()
    span = scada["timestamp"].min().round("D"), scada["timestamp"].max().round("D")
    planted = list(plants(kind, turn, list(turbines["turbine_id"]), *span))
    jitter_kw = np.random.default_rng(0).normal(0, 0.001 * rated_kw, len(scada))
    log = []
    for plant in planted:
        limit_kw = plant.share * rated_kw
        held_kw = limit_kw + jitter_kw * (plant.share > 0)
        rows = plant.covers(scada, "timestamp") & (scada["true_kw"] > held_kw)
        scada.loc[rows, "power_kw"] = held_kw[rows]
        if not plant.share:
            scada.loc[rows, "pitch_deg"] = FEATHERED_DEG
        elif sign != "nothing":
            shed = (scada["true_kw"] - scada["power_kw"]) / rated_kw
            scada.loc[rows, "pitch_deg"] += CAP_PITCH_DEG + FULL_SHED_PITCH_DEG * shed[rows]
        log += [(name, plant.started_at, plant.ended_at, limit_kw) for name in plant.turbine_ids]

    shutil.rmtree(farm, ignore_errors=True)
    shutil.copytree(source / "era5", farm / "era5")
    (farm / "scada").mkdir()
    signals = scada.drop(columns="true_kw").dropna(axis="columns", how="all")
    signals.to_parquet(farm / "scada" / "planted.parquet", index=False)
    turbines.to_csv(farm / "turbines.csv", index=False)
    if sign == "log":
        (farm / "curtailment").mkdir()
        spells = pd.DataFrame(log, columns=["turbine_id", "started_at", "ended_at", "limit_kw"])
        spells.to_csv(farm / "curtailment" / "planted.csv", index=False)
    sources = yaml.safe_load((source / "farm.yml").read_text("utf-8")).get("sources", {})
    config = {"timezone": "UTC", "sources": {"era5": sources.get("era5")}}
    (farm / "farm.yml").write_text(yaml.safe_dump(config), "utf-8")
    return scada, planted


def valued_records(farm: Path) -> pd.DataFrame:
    keys = ["turbine_id", "interval_start"]
    inputs = read(farm, "analyses.int_energy_inputs")[[*keys, "curve_wind_ms", "is_reference"]]
    records = read(farm, "marts.energy_records").merge(inputs, on=keys)
    power_kw = records["power_kw"]
    at_once = power_kw.groupby(records["interval_start"])
    bins = [records["turbine_id"], (2 * records["curve_wind_ms"]).round()]
    potentials_kw = {
        "found": records["potential_kw"],
        "others": (at_once.transform("sum") - power_kw) / (at_once.transform("count") - 1),
        "curve": power_kw.where(records["is_reference"]).groupby(bins).transform("mean"),
    }
    return records.assign(**{f"{n}_mwh": (kw - power_kw) / 6000 for n, kw in potentials_kw.items()})


def planted_costs(
    farm: Path, source: Path, scada: pd.DataFrame, planted: list[Plant]
) -> pd.DataFrame:
    """What the same records had lost before anything was planted is subtracted."""
    records = valued_records(farm).merge(
        valued_records(source), on=["turbine_id", "interval_start"], suffixes=("", "_before")
    )
    was_lost = records["found_mwh_before"].fillna(0) != 0
    for column in COSTS:
        records[column] -= records[f"{column}_before"].where(was_lost, 0)
    rows = []
    for plant in planted:
        is_ours = records["state"] == ("curtailment" if plant.share else "downtime")
        found = records[is_ours & plant.covers(records, "interval_start")]
        own = scada[plant.covers(scada, "timestamp")]
        rows.append(
            {
                "turbines": plant.turbine_ids[0] if len(plant.turbine_ids) == 1 else "all",
                "from": plant.started_at.date(),
                "share": plant.share,
                "true_mwh": (own["true_kw"] - own["power_kw"]).sum() / 6000,
                **found[COSTS].sum().to_dict(),
            }
        )
    return with_errors(pd.DataFrame(rows).query(f"true_mwh >= {LEAST_MWH}"))


def simulated_costs(farm: Path, seed: int) -> pd.DataFrame:
    simulated = simulate(Scenario(seed=seed, days=731))
    shutil.rmtree(farm, ignore_errors=True)
    simulated.write(farm)
    build(farm, *MODELS)
    return simulated_years(farm, simulated.truth.lost_energy)


def simulated_years(farm: Path, truth: pd.DataFrame) -> pd.DataFrame:
    flags = read(farm, "preparation.int_curtailment_intervals")
    records = valued_records(farm).query("state in ('downtime', 'curtailment')")
    records = records.merge(flags, how="left", on=["turbine_id", "interval_start"])
    limit = np.where(records["seconds"].notna(), "logged_curtailment", "unlogged_curtailment")
    records["cause"] = np.where(records["state"] == "downtime", "downtime", limit)
    found = records.groupby(["cause", records["interval_start"].dt.year.rename("year")])
    true = truth.groupby(["cause", truth["month_start"].dt.year.rename("year")])
    sums = pd.concat([true["lost_mwh"].sum().rename("true_mwh"), found[COSTS].sum()], axis=1)
    return with_errors(sums.fillna(0).reset_index())


def with_errors(costs: pd.DataFrame) -> pd.DataFrame:
    errors = {f"{n}_pct": 100 * (costs[f"{n}_mwh"] / costs["true_mwh"] - 1) for n in ESTIMATES}
    return costs.assign(**errors)


def show(title: str, costs: pd.DataFrame, within_pct: float) -> None:
    print(f"\n{title}\n{costs.round(2).to_string(index=False)}")
    for estimate, name in ESTIMATES.items():
        errors = costs[f"{estimate}_pct"]
        print(
            f"{name}: {(errors.abs() <= within_pct).sum()} of {len(errors)} within {within_pct} %, "
            f"mean {errors.mean():+.1f}, RMS {np.sqrt((errors**2).mean()):.1f}, "
            f"median size {errors.abs().median():.1f}, worst {errors.abs().max():.1f}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--la-haute-borne", type=Path)
    parser.add_argument("--kelmarsh", type=Path)
    parser.add_argument("--seeds", type=int, nargs="*", default=[1, 2, 3])
    parser.add_argument("--plants", nargs="*", choices=PLANTS, default=PLANTS)
    parser.add_argument(
        "--shown-by", nargs="*", choices=SIGNS, default=SIGNS, help="What gives a cap away."
    )
    parser.add_argument("--turns", type=int, default=3, help="Turbines that get each cap in turn.")
    options = parser.parse_args()
    if options.seeds:
        costs = [
            simulated_costs(options.folder / f"simulated-{seed}", seed).assign(seed=seed)
            for seed in options.seeds
        ]
        for cause, rows in pd.concat(costs).groupby("cause"):
            show(f"Simulated, {cause}", rows, 5)
    for source in filter(None, (options.la_haute_borne, options.kelmarsh)):
        errors = read(source, "marts.potential_errors")
        print(f"\n{source.name}, held out\n{errors.round(1).to_string(index=False)}")
        for kind in options.plants:
            for sign in ["nothing"] if kind.endswith("stops") else options.shown_by:
                farm = options.folder / f"{source.name}-{kind}-{sign}"
                costs = []
                for turn in range(options.turns if kind in ("caps", "year-cap") else 1):
                    scada, planted = write_planted(source, farm, kind, sign, turn)
                    build(farm, *MODELS)
                    costs.append(planted_costs(farm, source, scada, planted))
                show(f"{source.name}, {kind} shown by {sign}", pd.concat(costs), 10)


if __name__ == "__main__":
    main()
