"""Caps that only a flat top shows, on turbines that would all make the same at the same wind."""

import numpy as np
import pandas as pd
import pytest
from farms import build_only, write_farm

pytestmark = pytest.mark.slow

STAMPS = pd.date_range("2021-01-01", "2021-05-01", freq="10min", inclusive="left")
CAP_KW = 1400
CAPPED_MONTHS = {"first": [1], "later": [3, 4], "free": [], "free too": []}


def free(name):
    wind = 8.5 + 4 * np.sin(np.arange(len(STAMPS)) / 17.3)
    # Every third day the others stand in its wake, and have too little wind to tell of its cap.
    wind *= np.where((STAMPS.day_of_year % 3 == 0) & (name != "later"), 0.7, 1)
    load = 1 / (1 + np.exp(0.8 * (9 - wind)))
    # In spring the knee of every curve is lower.
    load -= (STAMPS.month >= 3) * 0.25 * np.maximum(load - 0.6, 0)
    # Steeper than the logistic curve by which unknown bins are guessed.
    load = np.minimum(load + 0.5 * np.maximum(load - 0.6, 0), 1)
    columns = {"timestamp": STAMPS, "power_kw": 2000 * load, "wind_speed_ms": wind}
    return pd.DataFrame(columns).assign(turbine_id=name)


def lost_kw(name):
    return np.maximum(free(name).power_kw - CAP_KW, 0) * STAMPS.month.isin(CAPPED_MONTHS[name])


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    root = tmp_path_factory.mktemp("unlogged_caps")
    scada = [free(n).assign(power_kw=free(n).power_kw - lost_kw(n)) for n in CAPPED_MONTHS]
    turbines = pd.DataFrame({"turbine_id": list(CAPPED_MONTHS), "rated_power_kw": 2000})
    files = {"turbines.csv": turbines, "scada/a.parquet": pd.concat(scada)}
    return build_only(write_farm(root, files), "operating_limits")


def test_records_that_reach_a_cap_beside_waked_neighbours_are_valued(farm):
    assert farm.rows(
        "select distinct state from analyses.int_energy_records "
        f"where turbine_id = 'later' and abs(power_kw - {CAP_KW}) < 0.001"
    ) == [("curtailment",)]


def test_records_well_below_an_unlogged_cap_have_lost_nothing(farm):
    assert farm.rows(
        "select count(*) > 50, max(abs(potential_kw - power_kw)) < 0.001 "
        "from analyses.int_energy_records where state = 'curtailment' and power_kw < 1300"
    ) == [(True, True)]


@pytest.mark.parametrize("name", ["first", "later"])
def test_high_winds_that_a_turbine_has_not_shown_lately_follow_its_neighbours(farm, name):
    [(worst,)] = farm.rows(
        "select max(abs(own.curve_load - other.curve_load)) "
        "from analyses.int_potential_curves as own "
        "join analyses.int_potential_curves as other using (source, bin, month_start) "
        f"where own.turbine_id = '{name}' and other.turbine_id = 'free' "
        f"and source = 'anemometer' and month(month_start) = {CAPPED_MONTHS[name][-1]}"
    )
    assert worst < 0.01


@pytest.mark.parametrize("name", ["first", "later"])
def test_an_unlogged_cap_is_valued_within_a_tenth(farm, name):
    [(found,)] = farm.rows(f"select lost_mwh from operating_limits where turbine_id = '{name}'")
    assert found == pytest.approx(lost_kw(name).sum() / 6000, rel=0.1)
