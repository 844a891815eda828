"""Copies of a built farm, in whose records something can be planted."""

import shutil
from pathlib import Path

import pandas as pd
import yaml

from benchmarks.farms.warehouse_runs import read

SIGNALS = [
    *("power_kw", "wind_speed_ms", "wind_direction_deg", "pitch_deg", "temperature_c"),
    *("nacelle_direction_deg", "vane_deg"),
]
QUICK_METHODS = ["iec_binning", "power_vs_power", "neighbour_model"]


def part_load_kw(rows: pd.DataFrame) -> pd.Series:
    """The power on which blades act: all of it up to 80 % of rated, and none from 98 %."""
    load = rows["power_kw"] / rows["rated_power_kw"]
    return rows["power_kw"].clip(lower=0) * ((0.98 - load) / 0.18).clip(0, 1)


def write(
    source: Path, farm: Path, scada: pd.DataFrame, turbines: pd.DataFrame, **keys: object
) -> None:
    shutil.rmtree(farm / "scada", ignore_errors=True)
    (farm / "scada").mkdir(parents=True)
    signals = scada.drop(columns="rated_power_kw").dropna(axis=1, how="all")
    signals.to_parquet(farm / "scada" / "all.parquet", index=False)
    turbines.to_csv(farm / "turbines.csv", index=False)
    if not (farm / "era5").exists():
        (farm / "era5").mkdir()
        era5 = read(source, "landing.era5").query("valid_time.dt.year > 2012")
        era5.dropna(axis=1, how="all").to_parquet(farm / "era5" / "all.parquet", index=False)
    (farm / "farm.yml").write_text(yaml.safe_dump({"timezone": "UTC"} | keys), encoding="utf-8")


def records(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    turbines = read(source, "staging.stg_turbines")
    scada = read(source, "preparation.int_scada_merged").rename(
        columns={"interval_start": "timestamp"}
    )
    scada = scada[["turbine_id", "timestamp", "rated_power_kw", *SIGNALS]]
    return scada.sort_values(["turbine_id", "timestamp"], ignore_index=True), turbines
