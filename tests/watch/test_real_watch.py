"""The watch in a real farm's first year, with its default settings."""

import numpy as np
import pandas as pd
import pytest
from farms import build_only, kelmarsh_records, shared_data, write_farm

pytestmark = pytest.mark.slow

RATED_KW, START = 2050, pd.Timestamp("2020-06-15")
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


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    records = kelmarsh_records("2020-01-01", "2020-10-01")
    own = records["K6"]
    share = np.clip((1 - own.power_kw / RATED_KW) / 0.3, 0, 1) * (own.timestamp >= START)
    records["K6"] = own.assign(power_kw=own.power_kw * (1 - 0.04 * share))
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
    root = write_farm(tmp_path_factory.mktemp("young"), files)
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


def test_grades_are_read_as_people_write_them(built):
    rows = built.rows("select grade from analyses.int_inspection_grades order by inspected_at")
    assert [grade for (grade,) in rows] == [each for each in GRADES.values() if each]
