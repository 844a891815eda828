"""Turbines that never change, in weather that bends their curves, and two of them under limits."""

import numpy as np
import pandas as pd
import pytest
from farms import build_only, write_farm

pytestmark = pytest.mark.slow

STAMPS = pd.date_range("2021-01-04", periods=24 * 7 * 144, freq="10min")
WEEK = np.arange(len(STAMPS)) // (7 * 144)
IS_NIGHT = STAMPS.hour < 8
IS_LIMITED = (WEEK >= 14) & (WEEK < 20)
LIMITED_WEEKS = "week_start between '2021-04-19' and '2021-05-10'"
WIND = 9 + 4 * np.sin(np.arange(len(STAMPS)) / 17.3)


def scada(name):
    load = 1 / (1 + np.exp(0.8 * (9 - WIND)))
    # After the reference, turbulence flattens each curve, and nights are better than days.
    bend = (WEEK >= 13) * (0.4 * (0.5 - load) + 0.03 * IS_NIGHT)
    power_kw = 2000 * load * (1 + (1 - load) * bend)
    if name == "capped":
        # It always made more than the others in light wind.
        power_kw *= 1 + 0.15 * (1 - load) ** 2
        power_kw = np.where(IS_LIMITED, np.minimum(power_kw, 1000), power_kw)
    if name == "quiet":
        power_kw = np.where(IS_LIMITED & IS_NIGHT, np.minimum(power_kw, 800), power_kw)
    columns = {"timestamp": STAMPS, "power_kw": power_kw, "wind_speed_ms": WIND}
    return pd.DataFrame(columns).assign(turbine_id=name)


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    root = tmp_path_factory.mktemp("limited_weeks")
    names = ["capped", "quiet", "free", "free too"]
    files = {
        "turbines.csv": pd.DataFrame({"turbine_id": names, "rated_power_kw": 2000}),
        "scada/a.parquet": pd.concat(map(scada, names)),
    }
    write_farm(root, files, "timezone: UTC\nsettings: {reference_days: 91}")
    return build_only(root, "int_signal_weeks", "int_neighbour_weeks")


def own_curve(farm, weeks):
    rows = farm.frame(f"from analyses.int_signal_weeks where signal = 'power' and {weeks}")
    return rows.pivot(index="week_start", columns="turbine_id")


@pytest.mark.parametrize("name", ["capped", "quiet"])
def test_a_limited_week_shows_the_same_weather_as_the_neighbours_week(farm, name):
    weeks = own_curve(farm, LIMITED_WEEKS)
    assert (weeks.hour_count[name] < 0.85 * weeks.hour_count["free"]).all()
    assert list(weeks.residual[name]) == pytest.approx(list(weeks.residual["free"]), abs=0.15)


def test_a_limited_week_is_set_against_the_same_winds_of_the_reference(farm):
    residuals = farm.frame(
        "from analyses.int_neighbour_weeks "
        f"where turbine_id = 'capped' and neighbour_id = 'free' and {LIMITED_WEEKS}"
    ).residual
    assert list(residuals) == pytest.approx([0] * 4, abs=0.4)


def test_weeks_before_and_after_a_night_mode_keep_their_nights(farm):
    hours = own_curve(farm, "week_start not between '2021-04-05' and '2021-05-24'").hour_count
    assert list(hours["quiet"]) == list(hours["free"])
