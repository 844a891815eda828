"""Is the simulated farm as hard as a real one? Measures many seeds beside La Haute Borne.

    python benchmarks/simulator_noise.py [--seeds 20] [--la-haute-borne FOLDER]

FOLDER holds `la-haute-borne-data-2014-2015.csv` and `era5_wind_la_haute_borne.csv`, or their .gz.
"""

import argparse
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from bladewatch.simulation import Scenario, SimulatedFarm, measure_noise, simulate

# The simulator was tuned on seeds below this one.
FIRST_SEED = 2000
SIZES = {"8 turbines, 4 years": (8, 1461), "4 turbines, 2 years": (4, 731)}


def normal_records(scada: pd.DataFrame, era5: pd.DataFrame) -> pd.DataFrame:
    """Producing, and not pitched at part load: a filter that needs no alarms or set points."""
    producing = (scada["power_kw"] > 0) & ((scada["pitch_deg"] < 3) | (scada["power_kw"] > 1500))
    kept = scada[producing].drop_duplicates(["turbine_id", "timestamp"])
    density = np.interp(
        kept["timestamp"].dt.as_unit("s").astype("int64"),
        era5["valid_time"].dt.as_unit("s").astype("int64"),
        era5["sp"] / (287.05 * era5["t2m"]),
    )
    return kept[["turbine_id", "power_kw", "wind_direction_deg"]].assign(
        interval_start=kept["timestamp"],
        normalised_wind_speed_ms=kept["wind_speed_ms"] * np.cbrt(density / 1.225),
    )


def simulated_records(farm: SimulatedFarm) -> pd.DataFrame:
    """Curtailment is taken out too, so that none of the difficulty is the filter's doing."""
    rated_kw = farm.turbines["rated_power_kw"].max()
    return normal_records(farm.scada[farm.scada["power_setpoint_kw"] == rated_kw], farm.era5)


def la_haute_borne_records(folder: Path) -> pd.DataFrame:
    scada = pd.read_csv(next(folder.glob("la-haute-borne-data-2014-2015.csv*"))).rename(
        columns={
            "Wind_turbine_name": "turbine_id",
            "P_avg": "power_kw",
            "Ws_avg": "wind_speed_ms",
            "Wa_avg": "wind_direction_deg",
            "Ba_avg": "pitch_deg",
        }
    )
    # The clock digits are UTC, whatever offset is written after them.
    scada["timestamp"] = pd.to_datetime(scada["Date_time"].str[:19])
    era5 = pd.read_csv(next(folder.glob("era5_wind_la_haute_borne.csv*")), parse_dates=["datetime"])
    names = {"datetime": "valid_time", "surf_pres": "sp", "t_2m": "t2m"}
    return normal_records(scada, era5.rename(columns=names))


def neighbour_noise(records: pd.DataFrame) -> dict[str, float]:
    """Each turbine's part-load power against its neighbours' mean, with no anemometer involved.

    The usual ratio between them is learnt for each 10 degrees of direction and 200 kW.
    """
    power = records.pivot(index="interval_start", columns="turbine_id", values="power_kw").dropna()
    direction = records.groupby("interval_start")["wind_direction_deg"].first().reindex(power.index)
    noise, drift = [], []
    for turbine_id, own in power.items():
        others = power.drop(columns=turbine_id).mean(axis=1)
        cells = [direction // 10, others // 200]
        ratio = own.groupby(cells).transform("sum") / others.groupby(cells).transform("sum")
        pairs = pd.DataFrame({"own": own, "expected": ratio * others})[others.between(100, 1700)]
        sums = pairs.dropna().resample("14D").sum(min_count=144)
        deviation_pct = 100 * (sums["own"] / sums["expected"] - 1)
        noise.append(deviation_pct.diff().std() / np.sqrt(2))
        drift.append(np.sqrt(max(deviation_pct.var() - noise[-1] ** 2, 0)))
    return {
        "neighbour_noise_pct": float(np.mean(noise)),
        "neighbour_drift_pct": float(np.mean(drift)),
    }


def figures(records: pd.DataFrame) -> dict[str, float]:
    return asdict(measure_noise(records)) | neighbour_noise(records)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the simulated farm's noise over seeds.")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--la-haute-borne", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    folder = arguments.la_haute_borne
    real = pd.Series(figures(la_haute_borne_records(folder))) if folder else None

    for title, (turbine_count, days) in SIZES.items():
        scenarios = (
            Scenario(seed=arguments.first_seed + offset, turbine_count=turbine_count, days=days)
            for offset in range(arguments.seeds)
        )
        seeds = pd.DataFrame([figures(simulated_records(simulate(each))) for each in scenarios])
        table = seeds.agg(["min", "median", "max"]).T
        if real is not None:
            table["La Haute Borne"] = real
            table["seeds no easier"] = (seeds >= real).sum()
        print(f"\n{title}, {arguments.seeds} healthy farms\n{table.round(2).to_string()}")


if __name__ == "__main__":
    main()
