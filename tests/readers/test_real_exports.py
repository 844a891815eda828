"""Every sample of a real format. Expected values come from the files, read by other means."""

import zipfile
from datetime import datetime

import pandas as pd
import pytest
from farms import shared_data
from scipy.io import netcdf_file

HILL_OF_TOWIE = """
timezone: UTC
sources:
  turbines: {defaults: {rated_power_kw: 2300}}
  maintenance:
    columns: {First date of AeroUp works: started_at, Last date of AeroUp works: ended_at}
    defaults: {description: AeroUp}
turbine_aliases: {2304510: T01, 2304515: T06, 2304519: T10}
"""


def sample(name):
    return shared_data(f"formats/{name}")


def test_kelmarsh_turbines(landed):
    files = {"turbines.csv": None, "turbines.xlsx": sample("greenbyte/Kelmarsh_WT_Static.xlsx")}
    columns = "turbine_id, station_id, rated_power_kw, hub_height_m, latitude, elevation_m, model"
    rows = landed(files).rows(columns, "turbines")
    assert len(rows) == 6
    assert rows[2] == ("Kelmarsh 3", "KWF3", 2050, 68.5, 52.403834, 153.477, "MM92")


def test_penmanshiel_turbines_and_status(landed):
    files = {f"alarms/{path.name}": path for path in sample("greenbyte").glob("Status_*")}
    files["turbines.csv"] = sample("greenbyte/Penmanshiel_WT_static.excerpt.csv")
    landing = landed(files, "timezone: Europe/London")
    assert landing.rows("turbine_id, rotor_diameter_m, longitude", "turbines")[0] == (
        ("Penmanshiel 01", 82, -2.306389)
    )
    assert landing.rows("distinct turbine_id", "alarms") == [("Penmanshiel 01",)]
    rows = landing.rows("started_at::varchar, ended_at::varchar, severity, code, message", "alarms")
    assert rows[0] == ("2016-06-06 17:08:40", "2016-06-10 11:28:00", "Stop", "3500", "Grid loss")
    assert ("2023-02-01 19:44:13", None, "Informational", "100070", "Brake program 50") in rows
    assert landing.rows("*", "rows_set_aside") == []


@pytest.fixture(scope="module")
def hill_of_towie(landed):
    names = {
        "turbines.csv": "Hill_of_Towie_elevations.csv",
        "scada/2024.zip": "2024.zip",
        "alarms/log.csv": "tblAlarmLog_2019_01.excerpt.csv",
        "alarms/codes.csv": "Hill_of_Towie_alarms_description.csv",
        "maintenance/aeroup.csv": "Hill_of_Towie_AeroUp_install_dates.csv",
    }
    power = "TimeStamp,StationId,wtc_ActPower_mean\n2024-07-01 00:10:00,2304510,1500.5\n"
    files = {name: sample(f"siemens/{file}") for name, file in names.items()}
    return landed(files | {"scada/tblSCTurGrid_2024_07.csv": power}, HILL_OF_TOWIE)


def test_siemens_flags_with_stamps_that_mark_the_end(hill_of_towie):
    with zipfile.ZipFile(sample("siemens/2024.zip")) as archive:
        raw = pd.concat(pd.read_csv(archive.open(name)) for name in archive.namelist())
    own = raw[raw.StationId == 2304510]
    assert hill_of_towie.rows(
        "count(*), sum(ready_seconds), min(timestamp)",
        rest="where turbine_id = 'T01' and power_kw is null",
    ) == [(len(own), own.wtc_ScReToOp_timeon.sum(), datetime(2024, 6, 30, 23, 50))]
    assert hill_of_towie.rows("sum(rows_read)", "file_tables", "where path like '%zip'") == [
        (len(raw),)
    ]
    assert hill_of_towie.rows("*", "rows_set_aside", "where is_unreadable") == []


def test_siemens_logs(hill_of_towie):
    assert hill_of_towie.rows("turbine_id, started_at, ended_at, code", "alarms")[0] == (
        ("T06", datetime(2019, 1, 3, 14, 4, 6), None, "25")
    )
    assert ("8210", "Stopped, due to icing", "1") in hill_of_towie.rows(
        "code, message, severity", "alarm_codes"
    )
    assert hill_of_towie.rows("turbine_id, started_at, ended_at, description", "maintenance")[
        0
    ] == (("T01", datetime(2022, 7, 23), datetime(2022, 8, 2), "AeroUp"))
    assert hill_of_towie.rows("turbine_id, rated_power_kw, elevation_m", "turbines")[1] == (
        ("T02", 2300, 329)
    )


@pytest.mark.parametrize(
    ("name", "point", "year"),
    [("era5_grid_2017", (1, 2), 2017), ("era5_one_point_2019", (0, 0), 2019)],
)
def test_era5_at_the_nearest_point(landed, name, point, year):
    path = sample(f"era5/{name}.nc")
    turbines = "turbine_id,rated_power_kw,latitude,longitude\nT1,2000,52.4,13.55"
    landing = landed({"turbines.csv": turbines, "era5/a.nc": path})
    assert landing.column("valid_time", "era5")[::8759] == [
        datetime(year, 1, 1),
        datetime(year, 12, 31, 23),
    ]
    with netcdf_file(path, mmap=False, maskandscale=True) as raw:
        for variable in ("u100", "v100", "t2m", "sp"):
            expected = raw.variables[variable][:][:, *point].tolist()
            assert landing.column(variable, "era5") == pytest.approx(expected)


def test_parquet_with_a_pandas_index(landed):
    path = sample("other/two_turbines_july_2023.parquet")
    raw = pd.read_parquet(path).reset_index()
    turbines = pd.DataFrame({"turbine_id": raw.TurbineName.unique(), "rated_power_kw": 1300})
    landing = landed({"turbines.csv": turbines, "scada/a.parquet": path})
    assert landing.column("timestamp") == list(raw.TimeStamp_StartFormat.dt.tz_localize(None))
    for name, header in {
        "power_kw": "ActivePowerMean",
        "wind_speed_std_ms": "WindSpeedSD",
        "nacelle_direction_max_deg": "YawAngleMax",
        "pitch_deg": "PitchAngleMean",
        "generator_speed_rpm": "GenRpmMean",
        "temperature_c": "AmbientTemp",
        "stopped_seconds": "ShutdownDuration",
    }.items():
        assert pd.Series(landing.column(name), dtype=float).equals(raw[header]), name


def test_engies_own_turbine_table(landed):
    landing = landed({"turbines.csv": shared_data("la_haute_borne/static-information.csv")})
    assert landing.rows("turbine_id, rated_power_kw, latitude, longitude, elevation_m", "turbines")[
        0
    ] == ("R80711", 2050, 48.4569, 5.5847, 411)


def test_vestas_names(landed):
    text = (
        "PCTimeStamp,Grd_Prod_Pwr_Avg,Amb_WindSpeed_Avg,Amb_WindDir_Relative_Avg,Rtr_RPM_Avg\n"
        "2020-01-01 00:00:00,1,2,3,4"
    )
    assert landed({"scada/T2.csv": text}).rows(
        "turbine_id, power_kw, wind_speed_ms, vane_deg, rotor_speed_rpm"
    ) == [("T2", 1, 2, 3, 4)]
