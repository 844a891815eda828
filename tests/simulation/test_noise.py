import runpy
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from farms import REPOSITORY, shared_data
from scipy.signal import lfilter

from bladewatch.simulation import Scenario, measure_noise, simulate

BENCHMARK = runpy.run_path(str(REPOSITORY / "benchmarks/records/simulator_noise.py"))


@pytest.fixture(scope="module")
def real():
    return measure_noise(BENCHMARK["la_haute_borne_records"](shared_data("la_haute_borne")))


@pytest.fixture(scope="module")
def simulated_records():
    return BENCHMARK["simulated_records"](simulate(Scenario()))


@pytest.fixture(scope="module")
def simulated(simulated_records):
    return measure_noise(simulated_records)


def made_up_records(*errors):
    """A turbine for each series of relative errors in power."""
    random = np.random.default_rng(0)
    turbines = []
    for number, error in enumerate(errors):
        wind_ms = random.uniform(7, 7.5, len(error))
        columns = {
            "turbine_id": f"T{number}",
            "interval_start": pd.date_range("2020-01-01", periods=len(error), freq="10min"),
            "power_kw": 100 * wind_ms * (1 + error),
            "normalised_wind_speed_ms": wind_ms,
        }
        turbines.append(pd.DataFrame(columns))
    return pd.concat(turbines)


def test_autocorrelation_is_recovered_from_shuffled_records_with_gaps():
    errors = lfilter([0.02], [1, -0.6], np.random.default_rng(1).standard_normal((2, 20_000)))
    records = made_up_records(*errors).sample(frac=0.6, random_state=0)
    assert measure_noise(records).lag1_autocorrelation == pytest.approx(0.6, abs=0.02)


def test_a_common_season_is_swing_and_nothing_else():
    season = 0.05 * np.sin(2 * np.pi * np.arange(2 * 364 * 144) / (364 * 144))
    figures = measure_noise(made_up_records(season, season, season))
    # The 95th percentile is the fortnight next to the peak.
    assert figures.seasonal_swing_pct == pytest.approx(5 * np.cos(2 * np.pi / 26), abs=0.03)
    assert figures.fortnightly_noise_pct < 0.05
    assert figures.slow_drift_pct < 0.05


def test_noise_and_drift_are_told_apart():
    fortnights = 150
    jumps = np.random.default_rng(2).normal(0, 0.01, fortnights)
    ramp = np.linspace(-1, 1, fortnights) * 0.02 * np.sqrt(3)
    error = np.repeat(jumps + ramp, 14 * 144)
    figures = measure_noise(made_up_records(error, 0 * error))
    # Three standard errors, for this many fortnights.
    assert figures.fortnightly_noise_pct == pytest.approx(1, abs=0.21)
    assert figures.slow_drift_pct == pytest.approx(2, abs=0.25)


def test_unusable_records_are_refused():
    records = made_up_records(np.zeros(20_000), np.zeros(20_000))
    for unusable, message in (
        (records.drop(columns="power_kw"), "columns power_kw"),
        (pd.concat([records, records]), "one record per turbine"),
        (records.query("turbine_id == 'T0'"), "two turbines"),
        (records.iloc[:0], "two turbines"),
    ):
        with pytest.raises(ValueError, match=message):
            measure_noise(unusable)


def test_la_haute_borne_gives_its_known_figures(real):
    assert real.lag1_autocorrelation == pytest.approx(0.7, abs=0.05)
    assert 5 < real.seasonal_swing_pct < 6.5
    assert real.fortnightly_noise_pct == pytest.approx(1, abs=0.2)
    assert 1.2 < np.hypot(real.fortnightly_noise_pct, real.slow_drift_pct) < 2.1


def test_the_simulated_farm_is_no_easier_than_la_haute_borne(simulated, real):
    for name, figure in asdict(simulated).items():
        assert figure >= getattr(real, name), name


def test_the_simulated_farm_is_hard_but_not_hopeless(simulated):
    assert 0.7 <= simulated.lag1_autocorrelation < 0.8
    assert 5 <= simulated.seasonal_swing_pct < 7
    assert 1 <= simulated.fortnightly_noise_pct < 1.6
    assert 1 <= simulated.slow_drift_pct < 2.5


def test_neighbours_power_is_no_way_round_the_noise(simulated_records):
    figures = BENCHMARK["neighbour_noise"](simulated_records)
    assert figures["neighbour_noise_pct"] >= 1
    assert figures["neighbour_drift_pct"] >= 1
