"""What is asked for, and what a build then reads."""

from datetime import UTC, datetime, timedelta

import duckdb
import pandas as pd
import pytest
from data_store import VARIABLES, weather
from farms import HEADER, Landing, bladewatch, build_only, zipped

from bladewatch._build.lock import locked
from bladewatch._era5.dataset import GridPoint
from bladewatch._farm.files import list_files
from bladewatch._farm.folder import FarmFolder

NAMES = [name for name, *_ in VARIABLES.values()]
SCADA_DAYS = ("2020-03-01", "2020-03-03")


def assert_lands(farm, expected):
    """Each value once, whichever file has it."""
    landing = Landing(farm)
    assert not landing.errors
    hours = landing.con.sql("from warehouse.landing.era5").df().groupby("valid_time")[NAMES]
    assert (hours.count() == 1).all(axis=None)
    pd.testing.assert_frame_equal(hours.max(), expected, check_freq=False, rtol=1e-9)


def own_file(farm, table, name="era5/own.csv"):
    (path := farm / name).parent.mkdir(exist_ok=True)
    table.to_csv(path)
    return path


@pytest.mark.slow
def test_twenty_years_come_once_and_then_only_new_days(farm, store, download):
    said = download(years=None)
    assert store.dates == [
        "2004-07-01/2004-12-31",
        "2005-01-01/2009-12-31",
        "2010-01-01/2014-12-31",
        "2015-01-01/2019-12-31",
        "2020-01-01/2024-06-30",
    ]
    assert store.requests[0] == {
        "variable": list(VARIABLES),
        "location": {"latitude": 52.5, "longitude": -1.0},
        "date": ["2004-07-01/2004-12-31"],
        "data_format": "csv",
    }
    assert "Request 5 of 5: 2020-01-01 to 2024-06-30" in said
    call_count = len(store.calls)
    assert "lacks nothing" in download(years=None)
    assert len(store.calls) == call_count

    download(years=None, latest="2024-07-02")
    assert store.dates[5:] == ["2024-07-01/2024-07-02"]
    assert_lands(farm, weather("2004-07-01", "2024-07-02"))


def test_scada_older_than_the_years_is_covered_as_files_come(farm, store, download):
    download(years=1)
    assert store.dates == ["2020-03-01/2020-03-03", "2023-07-01/2024-06-30"]
    (farm / "scada/b.csv").write_text(HEADER + "T1,2020-03-05 23:50,100\n")
    (farm / "scada/broken.csv").write_text("what,is\nthis,then\n")
    assert "scada/broken.csv cannot be read" in download(years=1)
    assert store.dates[2:] == ["2020-03-04/2020-03-06"]


def test_only_the_days_and_variables_that_own_files_lack_are_added(farm, store, download):
    have = ["u100", "v100", "t2m", "sp"]
    own = own_file(farm, weather("2023-01-01", "2023-12-31")[have], "ERA5/own.csv")
    before = own.read_bytes()
    said = download(years=2, latest="2024-02-29")
    asked = [[VARIABLES[name][0] for name in request["variable"]] for request in store.requests]
    assert list(zip(store.dates, asked, strict=True))[1:] == [
        ("2022-03-01/2022-12-31", NAMES),
        ("2023-01-01/2023-12-31", ["u10", "v10", "d2m", "tp"]),
        ("2024-01-01/2024-02-29", NAMES),
    ]
    assert "ERA5/own.csv: no grid point is named" in said
    assert own.read_bytes() == before
    assert [path.name for path in farm.glob("[eE]*")] == ["ERA5"]
    assert_lands(farm, pd.concat([weather(*SCADA_DAYS), weather("2022-03-01", "2024-02-29")]))


def test_holes_are_filled_and_no_own_value_is_displaced(farm, store, download):
    table = weather(*SCADA_DAYS).assign(latitude=52.5, longitude=359.0)
    table.loc["2020-03-02 05:00", "t2m"] = None
    own_file(farm, table.drop(pd.Timestamp("2020-03-03 07:00")))
    download()
    assert store.dates == ["2020-03-02/2020-03-03"]
    assert_lands(farm, weather(*SCADA_DAYS))


def test_a_file_of_a_farther_point_does_not_count(farm, store, download):
    own_file(farm, weather(*SCADA_DAYS).assign(latitude=52.25, longitude=-1.0))
    assert "era5/own.csv: not of the nearest grid point" in download()
    assert store.dates == ["2020-03-01/2020-03-03"]


def test_a_file_with_the_name_of_a_download_is_left_alone(farm, download):
    own = own_file(
        farm,
        weather("2019-01-01", "2019-01-01"),
        "era5/copernicus_52.50N_1.00W_2020-03-01_2020-03-03.parquet",
    )
    before = own.read_bytes()
    assert "2020-03-03_2.parquet" in download()
    assert own.read_bytes() == before


@pytest.mark.parametrize(
    ("site", "point", "name"),
    [
        ((48.4497, 5.5869), (48.5, 5.5), "48.50N 5.50E"),
        ((-33.1, 289.2), (-33.0, -70.75), "33.00S 70.75W"),
        ((-0.05, 179.95), (0.0, -180.0), "0.00N 180.00W"),
    ],
)
def test_the_nearest_grid_point(site, point, name):
    assert GridPoint.nearest(*site) == GridPoint(*point)
    assert str(GridPoint(*point)) == name


@pytest.mark.parametrize(
    "pack",
    [
        lambda table: table.to_csv().encode(),
        lambda table: zipped(
            {
                "instant.csv": table.drop(columns="tp").to_csv(),
                "accumulated.csv": table[["tp", "latitude", "longitude"]].to_csv(),
            }
        ),
    ],
    ids=["plain", "two members"],
)
def test_a_reply_reads_alike_however_it_is_packed(farm, store, download, pack):
    store.pack = pack
    download()
    assert_lands(farm, weather(*SCADA_DAYS))


def test_settings_for_own_files_do_not_shift_a_download(farm, download):
    options = "{timezone: Asia/Tokyo, decimal: ',', day_first: true, encoding: utf-16}"
    (farm / "farm.yml").write_text(f"timezone: UTC\nsources: {{era5: {options}}}\n")
    download()
    assert_lands(farm, weather(*SCADA_DAYS))


@pytest.mark.parametrize(
    ("options", "column"),
    [
        ("units: {t2m: degC}", "t2m"),
        ("columns: {u10: u100, u100: null}", "u100, u10"),
    ],
)
def test_a_download_that_settings_would_distort_is_not_kept(farm, download, options, column):
    (farm / "farm.yml").write_text(f"timezone: UTC\nsources: {{era5: {{{options}}}}}\n")
    assert f"would misread {column} in" in download(status=1)
    assert not list(farm.glob("era5/*"))


def test_a_unit_and_zone_in_the_headers_are_the_remedy(farm, store, download):
    table = weather(*SCADA_DAYS).assign(t2m=lambda hours: hours.t2m - 273.15).shift(freq="1h")
    own_file(farm, table.rename(columns={"t2m": "t2m (degC)"}).rename_axis("valid_time (UTC+1)"))
    assert "lacks nothing" in download()


@pytest.mark.parametrize("last_day", ["2024-06-27", "2024-06-29"])
def test_days_that_are_not_yet_published_are_no_failure(farm, store, download, last_day):
    store.last_day = last_day
    for _ in range(2):  # The second run asks only for days of which there is nothing.
        assert "has not yet published" in download(years=1)
    store.last_day = "2024-06-30"
    download(years=1)
    assert_lands(farm, pd.concat([weather(*SCADA_DAYS), weather("2023-07-01", "2024-06-30")]))


def test_old_days_that_the_service_lacks_are_a_failure(farm, store, download):
    store.last_day = "2020-03-02"
    assert "no values for hours of 2020-03-03 to 2020-03-03" in download(status=1)
    assert_lands(farm, weather("2020-03-01", "2020-03-02"))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("turbines.csv", "turbine_id,rated_power_kw\nT1,2000\n", "a latitude and a longitude"),
        ("turbines.csv", "turbine_id\nT1\n", "rated_power_kw"),
        ("era5/own.csv", "when,wind\n1,2\n", "era5/own.csv"),
    ],
)
def test_a_farm_that_cannot_be_read_asks_for_nothing(farm, store, download, name, content, message):
    (farm / name).parent.mkdir(exist_ok=True)
    (farm / name).write_text(content)
    assert message in download(status=1)
    assert store.calls == []


def test_a_running_build_is_not_disturbed_and_sees_no_half_file(farm, store, download):
    folder, seen = FarmFolder(farm), []
    store.during_download = lambda: seen.extend(list_files(farm, "era5"))
    with locked(folder), duckdb.connect(folder.warehouse) as warehouse:
        folder.scratch.mkdir()
        (folder.scratch / "in use").touch()
        download()
        assert warehouse.sql("show all tables").fetchall() == []
    assert (folder.scratch / "in use").exists()
    assert seen == []
    assert len(list(farm.glob("era5/*"))) == 1


def test_a_damaged_record_of_the_files_is_made_again(farm, download):
    download()
    for name in ("warehouse.duckdb", "pending.json"):
        (farm / "output/era5" / name).write_bytes(b"damaged" * 3000)
    assert "lacks nothing" in download()


@pytest.mark.slow
def test_the_command_stops_six_days_short_and_a_build_uses_its_values(farm, store):
    days = {str(datetime.now(UTC).date() - timedelta(days=6))}
    done = bladewatch("era5", farm, "--years", "1", PYTHONIOENCODING="cp1252")
    assert done.returncode == 0, done.stdout
    days.add(str(datetime.now(UTC).date() - timedelta(days=6)))  # Midnight may have passed.
    assert store.dates[-1].split("/")[1] in days

    call_count = len(store.calls)
    build_only(farm, "int_era5_hours")
    with duckdb.connect(FarmFolder(farm).warehouse, read_only=True) as warehouse:
        hours = warehouse.sql(
            "select wind_east_ms, temperature_k, precipitation_m from preparation.int_era5_hours "
            "where year(valid_time) = 2020 order by valid_time"
        ).df()
    assert hours.to_numpy() == pytest.approx(weather(*SCADA_DAYS)[["u100", "t2m", "tp"]].to_numpy())
    assert len(store.calls) == call_count
