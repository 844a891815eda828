"""A farm with an hour of rain here and there, against the impingement model's check values."""

import math
from datetime import date

import numpy as np
import pandas as pd
import pytest
from farms import build_only, write_farm

pytestmark = pytest.mark.slow

STAMPS = pd.date_range("2021-01-01", "2021-08-01", freq="10min", inclusive="left")
DIAMETER_M = 100
# One hour of 2 mm/h in a wind of 12 m/s, at a tip speed of 80 m/s.
HOUR_M, HOUR_DAMAGE = 0.03370, 1.276e-4
TIPS_MS = {"V80": 80, "V95": 95, "V110": math.sqrt(110**2 - 12**2), "STOPPED": 0}
TIPS_MS |= dict.fromkeys(["NO_SPEED", "NO_DIAMETER", "GAPS", "REPAIRED"], 80)
# The hours that begin at these times. The first ends with January, and the second is snow.
ERA5_HOURS = ["01-31 23:00", "02-10 12:00", "03-05 12:00", "03-11 12:00", "03-12 00:00"]
ERA5_HOURS += ["04-10 12:00", "04-25 12:00", *(f"06-{day:02} 12:00" for day in range(1, 26))]
LOG = """turbine_id,started_at,ended_at,category
REPAIRED,2021-03-10 08:00,2021-03-11 16:00,blade_repair
REPAIRED,2021-04-20 08:00,,blade_enhancement
REPAIRED,2021-04-21 08:00,,blade_inspection
REPAIRED,2021-09-01 08:00,,blade_repair
V95,2020-12-21 08:00,,lep_and_blade_repair
"""


def within(stamps, *hours):
    return stamps.floor("h").isin(pd.to_datetime([f"2021-{hour}" for hour in hours]))


def scada(name, tip_ms):
    wobble = np.arange(len(STAMPS)) % 2 / 1e6  # or the signals would be stuck
    rows = pd.DataFrame({"turbine_id": name, "timestamp": STAMPS, "wind_speed_ms": 12 + wobble})
    rows["power_kw"] = 1800 + wobble if tip_ms else -5.0
    rows["rotor_speed_rpm"] = tip_ms * 60 / math.pi / DIAMETER_M
    if name == "NO_SPEED":
        rows["rotor_speed_rpm"] = np.nan
        rows.loc[within(STAMPS, "03-05 12:00"), "power_kw"] = 0
    if name == "GAPS":
        rows.loc[STAMPS.normalize() == "2021-03-05", "rotor_speed_rpm"] = np.nan
        return rows[STAMPS.normalize() != "2021-03-11"]
    return rows


def era5():
    """It ends with June."""
    starts = pd.date_range("2020-12-31 23:00", "2021-06-30 23:00", freq="h")
    rows = pd.DataFrame({"valid_time": starts + pd.Timedelta(hours=1)})
    rows["t2m"] = np.where(starts.normalize() == "2021-02-10", 270.0, 283.0)
    return rows.assign(tp=np.where(within(starts, *ERA5_HOURS), 0.002, -1e-9))


def gauge(first, end, step, *hours):
    stamps = pd.date_range(f"2021-{first}", f"2021-{end}", freq=step, inclusive="left")
    depth_mm = 2 * (pd.Timedelta(step) / pd.Timedelta(hours=1))
    return pd.DataFrame({"timestamp": stamps, "rain_mm": depth_mm * within(stamps, *hours)})


def masts():
    april = gauge("04-01", "04-16", "10min", "04-02 06:00", "04-03 06:00")
    rate = gauge("05-21", "06-01", "10min", "05-22 06:00")
    july = gauge("07-01", "08-01", "10min", "07-02 06:00")
    return {
        "mast/april.csv": pd.concat([april.assign(height_m=40), april.assign(height_m=80)]),
        "mast/april again.csv": april,
        "mast/minutes.csv": gauge("05-01", "05-11", "1min", "05-02 06:00"),
        "mast/hours.csv": gauge("05-11", "05-21", "1h", "05-12 06:00"),
        "mast/rate.csv": rate.assign(rain_rate_mmh=6 * rate.rain_mm).drop(columns="rain_mm"),
        "mast/dead.csv": gauge("06-01", "07-01", "10min"),
        "mast/running total.csv": july.assign(rain_mm=july.rain_mm.cumsum()),
    }


def farm(root, settings, names=tuple(TIPS_MS), **files):
    turbines = pd.DataFrame({"turbine_id": names, "rated_power_kw": 2000})
    turbines["rotor_diameter_m"] = [None if n == "NO_DIAMETER" else DIAMETER_M for n in names]
    records = pd.concat(scada(name, TIPS_MS[name]) for name in names)
    files |= {"turbines.csv": turbines, "scada/all.parquet": records}
    write_farm(root, files, f"timezone: UTC\nsettings: {{{settings}}}\n")
    return build_only(root, "rain_exposure", "int_rain_findings")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    files = {"era5/era5.csv": era5(), "maintenance/log.csv": LOG, **masts()}
    return farm(tmp_path_factory.mktemp("rain"), "default_tip_speed_ms: 95", **files)


@pytest.fixture(scope="module")
def months(built):
    rows = built.frame("select *, month(month_start) as number from rain_exposure")
    return rows.set_index(["turbine_id", "number"])


def hours_of(damage):
    return pytest.approx(damage * HOUR_DAMAGE, rel=5e-4)


def findings(built, kind):
    query = f"select turbine_id, message from analyses.int_rain_findings where kind = '{kind}'"
    return built.rows(f"{query} order by all")


def test_an_hour_of_rain_gives_the_check_values(months):
    hour = months.loc["V80", 1]
    assert (hour.rain_mm, hour.coverage_pct, hour.rain_source) == (2, 100, "era5")
    assert hour.impingement_m == pytest.approx(HOUR_M, abs=5e-6)
    assert 2 / 3.6e6 * 80 * 3600 / hour.impingement_m == pytest.approx(4.747, abs=5e-4)
    assert hour.impingement_m / hour.damage == pytest.approx(264.0, abs=0.05)
    assert hour.damage == pytest.approx(HOUR_DAMAGE, abs=5e-8)
    assert months.damage["V95", 1] == pytest.approx(8.906e-4, abs=5e-8)
    fastest = months.loc["V110", 1]
    assert fastest.impingement_m / fastest.damage == pytest.approx(10.48, abs=0.005)


def test_snow_and_a_stopped_rotor_do_no_damage(months):
    columns = ["impingement_m", "damage", "coverage_pct"]
    assert months.loc[("V80", 2), columns].tolist() == [0, 0, 100]
    assert months.loc[("STOPPED", 1), columns].tolist() == [0, 0, 100]


def test_without_rotor_speed_or_diameter_the_stated_tip_speed_holds_while_producing(built, months):
    assert months.damage["NO_DIAMETER", 3] == pytest.approx(3 * 8.906e-4, rel=1e-4)
    assert months.damage["NO_SPEED", 3] == pytest.approx(2 * 8.906e-4, rel=1e-4)
    stated = months.query("tip_speed_source == 'stated'").index.unique("turbine_id")
    said = findings(built, "stated_tip_speed")
    assert sorted(stated) == [name for name, _ in said] == ["NO_DIAMETER", "NO_SPEED"]
    assert "95 m/s" in said[0][1]


def test_gaps_add_nothing_and_show_in_the_coverage(months):
    march = months.loc["GAPS", 3]
    assert (march.damage, march.tip_speed_source) == (hours_of(1), "rotor_speed")
    assert march.coverage_pct == pytest.approx(100 * 29 / 31)


def test_a_gauge_replaces_era5_where_it_has_readings_and_counts_once(months):
    april = months.loc["V80", 4]
    assert (april.damage, april.rain_source) == (hours_of(2 + 1), "mast_and_era5")


def test_depths_by_the_minute_or_hour_and_rates_are_the_same_rain(months):
    may = months.loc["V80", 5]
    assert (may.damage, may.rain_source, may.coverage_pct) == (hours_of(3), "mast", 100)


def test_a_dead_gauge_and_a_running_total_are_not_used(built, months):
    june, july = months.loc["V80", 6], months.loc["V80", 7]
    assert (june.damage, june.rain_source) == (hours_of(25), "era5")
    assert (july.rain_source, july.coverage_pct) == ("none", 0)
    assert np.isnan(july.damage)
    assert july.damage_since_work == hours_of(35)
    [(_, dead), (_, running)] = findings(built, "doubtful_rain_gauge")
    assert "ERA5" in dead
    assert "running total" in running
    [(_, missing)] = findings(built, "missing_rain")
    assert missing.startswith("15 % of the records")


def test_sums_restart_on_the_day_after_a_repair_and_after_no_other_work(months):
    own = months.loc["REPAIRED"]
    assert own.damage_since_work.tolist() == [hours_of(n) for n in (1, 1, 1, 4, 7, 32, 32)]
    assert own.damage[3] == hours_of(3)
    assert own.impingement_since_work_m[4] == pytest.approx(4 * HOUR_M, rel=5e-4)
    assert own.summed_from.dt.date.tolist() == [date(2021, 1, 1)] * 2 + [date(2021, 3, 12)] * 5


def test_days_between_earlier_work_and_the_records_are_not_covered(months):
    assert months.coverage_since_work_pct["V95", 1] == pytest.approx(100 * 31 / 41)


def test_no_rain_data_is_said_and_another_coating_is_used_once_there_is_some(tmp_path):
    coating = "coating_constant_m: 1e16, coating_exponent: 7.2"
    dry = farm(tmp_path, coating, ["V80"])
    columns = "damage, damage_since_work, coverage_pct, rain_source"
    assert dry.rows(f"select {columns} from rain_exposure") == [(None, None, 0, "none")] * 7
    [(_, message)] = findings(dry, "missing_rain")
    assert message.startswith("There is no rain data")

    wet = farm(tmp_path, coating, ["V80"], **{"era5/era5.csv": era5()})
    [(damage,)] = wet.rows("select damage from rain_exposure where month(month_start) = 1")
    assert damage == pytest.approx(HOUR_M / (1e16 * math.hypot(12, 80) ** -7.2), rel=5e-4)
