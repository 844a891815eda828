"""Are the simulated sites as hard as real ones? Measures many seeds beside two real farms.

    python -m benchmarks.records.simulator_noise [--seeds 10] [--la-haute-borne FOLDER]
        [--kelmarsh FOLDER]

La Haute Borne's holds `la-haute-borne-data-2014-2015.csv` and `era5_wind_la_haute_borne.csv`, or
their .gz. Kelmarsh's holds a workbook `kelmarsh_*.xlsx` for each turbine, and ERA5 as Parquet.
"""

import argparse
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pandas as pd

from bladewatch.simulation import Scenario, SimulatedFarm, measure_noise, simulate

# The simulator was tuned on seeds below this one.
FIRST_SEED = 2000
# About what La Haute Borne's four turbines show in two years.
JUMPS_PER_YEAR = 0.5
SITES = {
    "default": Scenario(),
    "quiet": Scenario(site="quiet"),
    "quiet, jumps": Scenario(site="quiet", jumps_per_year=JUMPS_PER_YEAR),
}
# Turbines and days. The figures depend on both, so a real farm stands beside its own size.
SIZES = {"La Haute Borne": (4, 731), "Kelmarsh": (3, 366)}
QUARTER_WEEKS = 13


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


def kelmarsh_records(folder: Path) -> pd.DataFrame:
    names = {
        "date": "timestamp",
        "power": "power_kw",
        "wind speed": "wind_speed_ms",
        "wind direction": "wind_direction_deg",
        "blade angle": "pitch_deg",
    }
    scada = pd.concat(
        pd.read_excel(path, engine="calamine").rename(columns=names).assign(turbine_id=path.stem)
        for path in sorted(folder.glob("kelmarsh_*.xlsx"))
    )
    era5 = pd.read_parquet(next(folder.glob("*.parquet")))
    weather = {
        "valid_time": era5.index.tz_localize(None),
        "sp": era5["0_m_pres_mean_pa"],
        "t2m": era5["2_m_temp_mean_deg-c"] + 273.15,
    }
    return normal_records(scada.reset_index(drop=True), pd.DataFrame(weather))


def weekly_pct(own: pd.Series, expected: pd.Series, fewest: int = 72) -> pd.Series:
    """Weeks with under half a day of rows are left out."""
    sums = (
        pd.DataFrame({"own": own, "expected": expected})
        .dropna()
        .resample("W")
        .sum(min_count=fewest)
    )
    return 100 * (sums["own"] / sums["expected"] - 1)


def own_curve_weeks(records: pd.DataFrame, reference_end: pd.Timestamp) -> pd.DataFrame:
    """Part-load power against the turbine's own curve by sector, less the others' median."""
    weeks = {}
    for turbine_id, rows in records.set_index("interval_start").groupby("turbine_id"):
        wind_ms, power_kw = rows["normalised_wind_speed_ms"], rows["power_kw"]
        is_reference = rows.index < reference_end
        curve = rows[is_reference].groupby(wind_ms[is_reference] // 0.5).mean(numeric_only=True)
        curve_kw = np.interp(wind_ms, curve["normalised_wind_speed_ms"], curve["power_kw"])
        pairs = pd.DataFrame({"own": power_kw, "other": curve_kw})
        pairs = pairs.where(pairs["other"].between(40, 1500))
        sectors = [rows["wind_direction_deg"] // 30]
        sums = pairs.mul(is_reference, axis=0).groupby(sectors).transform("sum")
        weeks[turbine_id] = weekly_pct(pairs["own"], pairs["other"] * sums["own"] / sums["other"])
    own = pd.DataFrame(weeks)
    return own.apply(lambda each: each - own.drop(columns=each.name).median(axis=1))


def neighbour_weeks(records: pd.DataFrame, reference_end: pd.Timestamp) -> pd.DataFrame:
    """Hourly part-load power against each other turbine's, by its direction and load: the median.

    As in `weekly_residuals`, directions in which the ratio scatters, as in a wake, count for less.
    """
    wide = records.pivot(index="interval_start", columns="turbine_id")
    power_kw = wide["power_kw"].resample("h").sum(min_count=6) / 6
    heading = np.exp(1j * np.radians(wide["wind_direction_deg"])).resample("h").sum()
    sector = heading.apply(lambda each: np.angle(each, deg=True) // 10)

    def against(turbine_id: str, other: str) -> pd.Series:
        own, theirs = power_kw[turbine_id], power_kw[other]
        usable = own.notna() & theirs.between(60, 1300)
        cells = [sector[other], theirs > 400]

        def usual(values: pd.Series) -> pd.Series:
            known = values.where(usable & (values.index < reference_end)).groupby(cells)
            return known.transform("mean").where(known.transform("count") >= 8)

        expected = (theirs * usual(own) / usual(theirs)).where(usable)
        scatter = usual((own - expected) ** 2 / expected)
        weight = 1 / scatter.clip(lower=scatter.groupby(cells[1]).transform("median"))
        return weekly_pct(weight * own, weight * expected, fewest=12)

    return power_kw.apply(
        lambda own: pd.DataFrame(
            {other: against(own.name, other) for other in power_kw if other != own.name}
        ).median(axis=1)
    )


def weekly_noise(records: pd.DataFrame) -> dict[str, float]:
    """For each view, the scatter from week to week, and the RMS of a quarter less the one before.

    The reference is the first year, or the first half of a record shorter than two.
    """
    first, last = records["interval_start"].agg(["min", "max"])
    reference_end = first + min((last - first) / 2, pd.Timedelta(days=365))
    found = {}
    for view, weeks_of in (("own_curve", own_curve_weeks), ("neighbours", neighbour_weeks)):
        weeks = weeks_of(records, reference_end)
        quarters = weeks.rolling(QUARTER_WEEKS, min_periods=QUARTER_WEEKS - 3).mean()
        steps = quarters.iloc[QUARTER_WEEKS - 1 :].diff(QUARTER_WEEKS)
        found[f"{view}_weekly_pct"] = float(weeks.diff().std().mean() / np.sqrt(2))
        found[f"{view}_quarterly_pct"] = float(np.sqrt(np.nanmean(steps**2)))
    return found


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
    return asdict(measure_noise(records)) | neighbour_noise(records) | weekly_noise(records)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the simulated farm's noise over seeds.")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--la-haute-borne", type=Path, metavar="FOLDER")
    parser.add_argument("--kelmarsh", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    real = {}
    if given.la_haute_borne:
        real["La Haute Borne"] = figures(la_haute_borne_records(given.la_haute_borne))
    if given.kelmarsh:
        real["Kelmarsh"] = figures(kelmarsh_records(given.kelmarsh))

    for farm, (turbine_count, days) in SIZES.items():
        table = {farm: pd.Series(real[farm]).round(2)} if farm in real else {}
        for site, scenario in SITES.items():
            sized = replace(scenario, turbine_count=turbine_count, days=days)
            seeds = pd.DataFrame(
                figures(simulated_records(simulate(replace(sized, seed=seed))))
                for seed in range(given.first_seed, given.first_seed + given.seeds)
            )
            spread = seeds.agg(["median", "min", "max"])
            table[site] = spread.apply(lambda each: "{:.2f} ({:.2f} to {:.2f})".format(*each))
        print(f"\n{turbine_count} turbines, {days} days: median and range of {given.seeds} farms")
        print(pd.DataFrame(table).to_string(), flush=True)


if __name__ == "__main__":
    main()
