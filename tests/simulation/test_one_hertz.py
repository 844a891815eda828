from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from bladewatch.simulation import BladeRepair, Scenario, simulate

SCENARIO = Scenario(
    turbine_count=1,
    days=12,
    changes=[BladeRepair("T01", date(2020, 1, 4), work_days=2)],
    one_hertz=(date(2020, 1, 3), date(2020, 1, 10)),
)


@pytest.fixture(scope="module")
def farm():
    return simulate(SCENARIO)


@pytest.fixture(scope="module")
def samples(farm):
    return farm.one_hertz_samples("T01").drop(columns="turbine_id").set_index("timestamp")


@pytest.fixture(scope="module")
def records(farm):
    return farm.scada.set_index("timestamp")["2020-01-03":"2020-01-10"].dropna()


def by_interval(samples):
    return samples.groupby(samples.index.floor("10min"))


def test_each_recorded_interval_has_600_samples(samples, records):
    assert by_interval(samples).size().to_dict() == dict.fromkeys(records.index, 600)


def test_means_equal_the_records(samples, records):
    means = by_interval(samples.drop(columns="wind_direction_deg")).mean()
    assert (means - records[means.columns]).abs().max().max() < 0.02
    pointers = by_interval(np.exp(1j * np.radians(samples["wind_direction_deg"]))).mean()
    apart = np.angle(pointers * np.exp(-1j * np.radians(records["wind_direction_deg"])), deg=True)
    assert np.abs(apart).max() < 0.05


def test_spreads_match_the_records(samples, records):
    power, wind = by_interval(samples["power_kw"]), by_interval(samples["wind_speed_ms"])
    assert np.allclose(wind.std(), records["wind_speed_std_ms"], rtol=0.02, atol=0.01)
    assert np.allclose(power.std(), records["power_std_kw"], rtol=0.03, atol=10)
    steady = records["power_min_kw"] > 20
    assert np.allclose(power.min()[steady], records["power_min_kw"][steady], atol=10)
    assert np.allclose(power.max()[steady], records["power_max_kw"][steady], atol=10)


def test_gusts_last_and_power_follows_them(samples):
    gusts = samples - by_interval(samples).transform("mean")
    part_load = by_interval(samples["power_kw"]).transform("min").between(100, 700)
    assert gusts["wind_speed_ms"].autocorr() > 0.8
    assert gusts["wind_speed_ms"][part_load].corr(gusts["power_kw"]) > 0.7


def test_a_stop_begins_and_ends_on_its_second(farm, samples):
    stop = farm.alarms.query("code == 10 and started_at > '2020-01-04'").iloc[0]
    second = pd.Timedelta(seconds=1)
    assert samples["pitch_deg"][stop.started_at : stop.ended_at - second].min() > 85
    assert samples["pitch_deg"][[stop.started_at - second, stop.ended_at]].max() < 45


def test_asking_for_samples_changes_nothing_else(farm, samples):
    one_day = simulate(replace(SCENARIO, one_hertz=(date(2020, 1, 5),) * 2))
    power_kw = one_day.one_hertz_samples("T01")["power_kw"]
    assert power_kw.to_list() == samples.loc["2020-01-05", "power_kw"].to_list()
    without = simulate(replace(SCENARIO, one_hertz=None))
    assert without.scada.equals(farm.scada)
    with pytest.raises(ValueError, match=r"Set Scenario\.one_hertz"):
        without.one_hertz_samples("T01")
