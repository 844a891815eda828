"""The watch in a real farm's first year. K6 loses power, and K2 is toggled."""

import shutil

import numpy as np
import pandas as pd
import pytest
from farms import build_only, kelmarsh_records, shared_data, write_farm

pytestmark = pytest.mark.slow

RATED_KW, START = 2050, pd.Timestamp("2020-06-15")
TOGGLED = pd.Timestamp("2020-08-03"), pd.Timestamp("2020-09-13")
CONFIG = f"""
timezone: UTC
studies:
  - id: toggled
    test: [K2]
    toggle: {{from: {TOGGLED[0].date()}, to: {TOGGLED[1].date()}, minutes: 1440}}
"""
GRADES = {"1 out of 5": 1, "1,5": 1.5, "Cat 1, 4 m from tip": 1, "B1 1, B2 2, B3 1": 2}
GRADES |= {
    "3": 3,
    "Cat 2": 2,
    "IV": 4,
    "A: 1, B: 3, C: 2": 3,
    "Blade 3: 1": 1,
    "2/5": 2,
    "n.a.": None,
}


def losing(rows, pct, when):
    share = np.clip((1 - rows.power_kw / RATED_KW) / 0.3, 0, 1) * when
    return rows.assign(power_kw=rows.power_kw * (1 - pct / 100 * share))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    records = kelmarsh_records("2020-01-01", "2020-10-01")
    records["K6"] = losing(records["K6"], 4, records["K6"].timestamp >= START)
    days = (records["K2"].timestamp - TOGGLED[0]).dt.days
    is_on = days.between(0, (TOGGLED[1] - TOGGLED[0]).days) & (days % 2 == 0)
    records["K2"] = losing(records["K2"], 20, is_on)
    era5 = "ERA5T_52.50N_-1.00E_100m_1hr.parquet"
    # After the records, so that they are read and yet weigh nothing.
    days = pd.date_range("2020-11-01", periods=len(GRADES)).date
    inspections = {"turbine_id": "K2", "started_at": days, "erosion_grade": [*GRADES]}
    files = {
        "turbines.csv": pd.DataFrame({"turbine_id": [*records], "rated_power_kw": RATED_KW}),
        "scada/all.csv": pd.concat(records, names=["turbine_id"]).droplevel(1).to_csv(),
        f"era5/{era5}": shared_data(f"kelmarsh_2020/{era5}"),
        "maintenance/all.csv": pd.DataFrame(inspections).assign(category="blade_inspection"),
    }
    root = write_farm(tmp_path_factory.mktemp("young"), files, CONFIG)
    return build_only(root, "performance_changes", "turbine_health", "turbine_watches", "int_looks")


def test_the_watch_begins_after_a_season(built):
    rows = built.rows("select distinct status, watched_from::date::varchar from turbine_watches")
    assert rows == [("ok", "2020-03-23")]


def test_a_step_is_found_on_its_turbine_alone(built):
    [change] = built.frame("from performance_changes").itertuples()
    assert change.turbine_id == "K6"
    assert abs(change.started_at - START) <= pd.Timedelta(weeks=3)
    assert change.detected_at - START <= pd.Timedelta(days=90)
    assert change.lower_pct < -4 < change.upper_pct
    last = built.frame("from turbine_health qualify week_start = max(week_start) over ()")
    assert last.set_index("turbine_id").is_worth_a_look.to_dict() == {
        "K2": False,
        "K3": False,
        "K6": True,
    }
    assert built.rows("select turbine_id from analyses.int_looks") == [("K6",)]


def test_a_toggles_weeks_raise_no_finding(built):
    assert built.rows("from performance_changes where turbine_id = 'K2'") == []
    weeks = built.frame("from turbine_health where turbine_id = 'K2'")
    weeks = weeks[weeks.week_start.between(*TOGGLED)]
    assert len(weeks) >= 4
    assert weeks.known_level_pct.abs().max() < 1
    assert not weeks.is_worth_a_look.any()


def test_a_step_within_a_stated_reference_is_told_when_that_ends(built, tmp_path):
    root = shutil.copytree(built.root, tmp_path / "farm")
    (root / "farm.yml").write_text(CONFIG + "settings: {reference_days: 240}\n")
    stated = build_only(root, "performance_changes")
    [change] = stated.frame("from performance_changes").itertuples()
    [free] = built.frame("from performance_changes").itertuples()
    assert (change.turbine_id, change.started_at) == (free.turbine_id, free.started_at)
    assert free.detected_at < pd.Timestamp("2020-08-24") < change.detected_at
    assert change.detected_at <= pd.Timestamp("2020-09-07")


def test_grades_are_read_as_people_write_them(built):
    rows = built.rows("select grade from analyses.int_inspection_grades order by inspected_at")
    assert [grade for (grade,) in rows] == [each for each in GRADES.values() if each]
