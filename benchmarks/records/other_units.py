"""Stretches in another unit, planted in the records of La Haute Borne and Kelmarsh.

    python -m benchmarks.records.other_units DATA

`DATA` holds the folders la_haute_borne and kelmarsh_2020. Each of the seven turbines is copied once
for each fault, with one stretch of 10 to 120 days from a random record on. Other copies are left as
they are, or get what a turbine can really do. Half of the copies have no rotor diameter.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.farms.warehouse_runs import build, read

Change = Callable[[pd.Series], pd.Series]
RATED_KW = 2050
PLANTS: dict[tuple[str, str], Change] = {
    ("wind_speed_ms", "knots"): lambda wind: wind * 3600 / 1852,
    ("wind_speed_ms", "mph"): lambda wind: wind * 3600 / 1609.344,
    ("wind_speed_ms", "km/h"): lambda wind: wind * 3.6,
    ("power_kw", "W"): lambda power: power * 1000,
    ("power_kw", "MW"): lambda power: power / 1000,
    ("power_kw", "kWh/10min"): lambda power: power / 6,
    ("temperature_c", "K"): lambda celsius: celsius + 273.15,
    ("temperature_c", "degF"): lambda celsius: celsius * 1.8 + 32,
    ("wind_direction_deg", "rad"): lambda degrees: degrees * np.pi / 180,
    ("pitch_deg", "rad"): lambda degrees: degrees * np.pi / 180,
    ("power_kw", "no fault"): lambda power: power,
    ("power_kw", "held at a sixth"): lambda power: power.clip(upper=RATED_KW / 6),
    ("power_kw", "held at a half"): lambda power: power.clip(upper=RATED_KW / 2),
    ("power_kw", "half lost"): lambda power: power / 2,
    ("wind_speed_ms", "reads 20 % more"): lambda wind: wind * 1.2,
}
ENGIE = {
    "Date_time": "timestamp",
    "P_avg": "power_kw",
    "Ws_avg": "wind_speed_ms",
    "Wa_avg": "wind_direction_deg",
    "Ba_avg": "pitch_deg",
    "Ot_avg": "temperature_c",
}
KELMARSH = {
    "date": "timestamp",
    "power": "power_kw",
    "wind speed": "wind_speed_ms",
    "wind direction": "wind_direction_deg",
    "blade angle": "pitch_deg",
}


def real_turbines(data: Path) -> list[tuple[pd.DataFrame, float]]:
    """Each one's records and rotor diameter."""
    engie = pd.read_csv(next((data / "la_haute_borne").glob("la-haute-borne-data*")))
    engie["Date_time"] = pd.to_datetime(engie["Date_time"].str[:19])
    found = [
        (rows.rename(columns=ENGIE)[list(ENGIE.values())], 82.0)
        for _, rows in engie.groupby("Wind_turbine_name")
    ]
    for path in sorted((data / "kelmarsh_2020").glob("*.xlsx")):
        found.append((pd.read_excel(path, engine="calamine").rename(columns=KELMARSH), 92.0))
    return found


def write(data: Path, farm: Path, seed: int) -> pd.DataFrame:
    """The turbine table, with what was planted on each."""
    generator, turbines = np.random.default_rng(seed), list[dict[str, object]]()
    (farm / "scada").mkdir(parents=True)
    for records, diameter_m in real_turbines(data):
        for (signal, fault), change in PLANTS.items():
            if signal not in records:
                continue
            length = generator.integers(10 * 144, 120 * 144)
            first = generator.integers(len(records) - length)
            start, end = records["timestamp"].sort_values().iloc[[first, first + length]]
            name, within = f"T{len(turbines)}", records["timestamp"].between(start, end, "left")
            planted = {signal: records[signal].mask(within, change(records[signal]))}
            records.assign(**planted).to_parquet(farm / "scada" / f"{name}.parquet", index=False)
            turbines.append(
                {"turbine_id": name, "rated_power_kw": RATED_KW, "start": start, "end": end}
                | {"rotor_diameter_m": diameter_m if generator.random() < 0.5 else None}
                | {"planted": signal, "fault": fault}
            )
    table = pd.DataFrame(turbines)
    table.to_csv(farm / "turbines.csv", index=False)
    (farm / "farm.yml").write_text("timezone: UTC\n", encoding="utf-8")
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        farm = Path(work) / "farm"
        truth = write(arguments.data, farm, arguments.seed)
        build(farm, "+fitted_scale_stretches")
        found = truth.merge(read(farm, "preparation.fitted_scale_stretches"), on="turbine_id")
    is_right = (found["signal"] == found["planted"]) & (found["unit"] == found["fault"])
    right = found[is_right]
    errors = (right["started_at"] - right["start"]).abs(), (right["ended_at"] - right["end"]).abs()
    hours = pd.concat(errors).dt.total_seconds() / 3600
    keys = ["planted", "fault"]
    edges = hours.groupby([pd.concat([right[key]] * 2) for key in keys])
    table = {
        "stretches": truth.groupby(keys, sort=False).size(),
        "named": right.groupby(keys)["turbine_id"].nunique(),
        "findings": found.groupby(keys).size(),
        "wrong findings": found[~is_right].groupby(keys).size(),
        "median edge error, h": edges.median(),
        "worst, h": edges.max(),
    }
    print(pd.DataFrame(table).fillna(0).round(1).to_string())
    print(found[~is_right].drop(columns="mast_id").to_string())


if __name__ == "__main__":
    main()
