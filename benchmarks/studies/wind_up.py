"""The estimate and CPU time of wind-up, the open peer, on La Haute Borne.

    PYTHON -m benchmarks.studies.wind_up FOLDER [--turbine R80721] [--draws 400] [--no-northing]

FOLDER holds the farm's SCADA, asset table and ERA5. PYTHON is that of an environment with
`res-wind-up==0.5.0`. One turbine is set against the other three, 2015 against 2014, on one thread.
With the defaults, expect one to two CPU hours.
"""

import argparse
import os
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

# Read when NumPy loads.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import numpy as np
import pandas as pd

TURBINES = ["R80711", "R80721", "R80736", "R80790"]
RATED_KW, STEP_S = 2050, 600
LOWEST_RPM, RATED_RPM = 1000, 1800
COLUMNS = {
    "Wind_turbine_name": "TurbineName",
    "P_avg": "ActivePowerMean",
    "Ws_avg": "WindSpeedMean",
    "Ya_avg": "YawAngleMean",
    "Ba_avg": "PitchAngleMean",
    "Ot_avg": "AmbientTemp",
}


def read_scada(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "la-haute-borne-data-2014-2015.csv.gz")
    # The clock digits are UTC whatever offset follows them, and repeat at the spring changes.
    rows["time"] = pd.to_datetime(rows["Date_time"].str[:19], utc=True)
    rows = rows.drop_duplicates(["Wind_turbine_name", "time"]).set_index("time")
    load = rows["P_avg"] / RATED_KW
    # The farm records none of these.
    stand_ins = {
        "ActivePowerSD": 50.0,
        "WindSpeedSD": 1.0,
        "GenRpmMean": (RATED_RPM * np.cbrt(load)).clip(LOWEST_RPM, RATED_RPM),
        "ShutdownDuration": np.where(load > 0, 0.0, STEP_S),
    }
    return rows[list(COLUMNS)].rename(columns=COLUMNS).assign(**stand_ins)


def read_assets(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "la-haute-borne_asset_table.csv").rename(
        columns={"Wind_turbine_name": "Name"}
    )
    return rows.assign(TimeZone="UTC", TimeFormat="Start", TimeSpanMinutes=STEP_S // 60)


def read_era5(folder: Path) -> pd.DataFrame:
    path = folder / "era5_wind_la_haute_borne.csv.gz"
    rows = pd.read_csv(path, index_col="datetime", parse_dates=True).tz_localize("UTC")
    # wind-up tries clock shifts of up to a day either way.
    rows = rows.sort_index().truncate("2013-12-31 00:00Z", "2016-01-01 23:00Z")
    east, north = rows["u_100"], rows["v_100"]
    direction = np.degrees(np.arctan2(-east, -north)) % 360
    return pd.DataFrame(
        {"wind_speed_100m": np.hypot(east, north), "wind_direction_100m": direction}
    )


def year(name: str, number: int) -> dict[str, pd.Timestamp]:
    return {
        f"{name}_first_dt_utc_start": pd.Timestamp(f"{number}-01-01 00:00Z"),
        f"{name}_last_dt_utc_start": pd.Timestamp(f"{number}-12-31 23:50Z"),
    }


def settings(test: str, draws: int, northing: bool, output: Path) -> dict[str, Any]:
    kind = {
        "turbine_type": "Senvion MM82",
        "rotor_diameter_m": 82,
        "rated_power_kw": RATED_KW,
        "normal_operation_pitch_range": (-5, 35),
        "normal_operation_genrpm_range": (LOWEST_RPM, RATED_RPM),
    }
    turbines = {name: {"name": name, "turbine_type": kind} for name in TURBINES}
    periods = year("pre", 2014) | year("post", 2015)
    return {
        "assessment_name": test,
        "out_dir": output,
        "asset": {"name": "La Haute Borne", "wtgs": list(turbines.values())},
        "test_wtgs": [turbines[test]],
        "ref_wtgs": [turbines[name] for name in TURBINES if name != test],
        "prepost": periods,
        "analysis_first_dt_utc_start": periods["pre_first_dt_utc_start"],
        "upgrade_first_dt_utc_start": periods["post_first_dt_utc_start"],
        "analysis_last_dt_utc_start": periods["post_last_dt_utc_start"],
        **year("lt", 2014),
        **year("detrend", 2014),
        "years_offset_for_pre_period": 1,
        "years_for_lt_distribution": 1,
        "years_for_detrend": 1,
        "ws_bin_width": 1.0,
        "bootstrap_runs_override": draws,
        "optimize_northing_corrections": northing,
    }


def run(folder: Path, test: str, draws: int, northing: bool, output: Path) -> None:
    os.environ["MPLCONFIGDIR"] = str(output / "matplotlib")
    models, interface, reanalysis, analysis, combining = (
        import_module(f"wind_up.{name}")
        for name in ("models", "interface", "reanalysis_data", "main_analysis", "combine_results")
    )
    scada, assets, era5 = read_scada(folder), read_assets(folder), read_era5(folder)

    started = time.process_time()
    inputs = interface.AssessmentInputs.from_cfg(
        models.WindUpConfig(**settings(test, draws, northing, output)),
        models.PlotConfig(save_plots=False, plots_dir=output / "plots"),
        scada_df=scada,
        metadata_df=assets,
        reanalysis_datasets=[reanalysis.ReanalysisDataset("ERA5", era5)],
    )
    prepared = time.process_time()
    print(f"Preparation {prepared - started:.0f} CPU s", flush=True)

    # This plot crashes on these data, and is drawn even when plots are not saved.
    with patch.object(analysis, "plot_yaw_direction_pre_post"):
        pairs = analysis.run_wind_up_analysis(inputs)
    found = combining.combine_results(pairs).set_index("test_wtg").loc[test]
    print(f"Analysis {time.process_time() - prepared:.0f} CPU s, {draws} bootstrap draws")
    print(f"{test} {100 * found['p50_uplift']:+.2f} %, one sigma {100 * found['sigma']:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--turbine", choices=TURBINES, default="R80721")
    parser.add_argument("--draws", type=int, default=400, help="Bootstrap draws for each pair.")
    parser.add_argument("--no-northing", action="store_true", help="Takes directions as recorded.")
    given = parser.parse_args()
    if given.draws < 2:
        parser.error("--draws must be at least 2")
    with tempfile.TemporaryDirectory() as output:
        run(given.folder, given.turbine, given.draws, not given.no_northing, Path(output))


if __name__ == "__main__":
    main()
