"""Two turbines week by week, in made-up weather whose effects are known."""

import numpy as np
import pytest

from bladewatch.methods._weekly.pair_weeks import PairHours, by_own_curves, by_power, wind_shift_pct

WEEKS = 26
WEEK = np.repeat(np.arange(WEEKS), 120)
IS_AFTER = WEEK >= 13


def pair(gain_pct=0, wind_pct=0, seed=0):
    """The first turbine gains from shear and stands in a wake, and both have a season."""
    random = np.random.default_rng(seed)
    wind = random.uniform(4.5, 10, len(WEEK))
    direction = random.normal(200 + 40 * IS_AFTER, 60) % 360
    shear = random.normal(0.15 + 0.1 * IS_AFTER, 0.08)
    local = (1 + 0.15 * shear) * (1 - 0.1 * np.exp(-(((direction - 270) / 20) ** 2)))
    winds = np.array([wind * local, wind]) * random.normal(1, 0.01, (2, len(WEEK)))
    loads = (winds / 12) ** 3
    loads[0] *= 1 + gain_pct / 100 * IS_AFTER
    winds[0] *= 1 + wind_pct / 100 * IS_AFTER
    ones = np.ones(len(WEEK))
    return PairHours(WEEK, loads, loads, winds, direction, shear[None], 0 * ones, ones)


def step(view, hours):
    values = view(hours, WEEKS)[0]
    return values[13:].mean() - values[:13].mean()


def test_a_season_in_shear_and_direction_is_no_change():
    hours = pair()
    ratios = [
        hours.loads[0, side].sum() / hours.loads[1, side].sum() for side in (~IS_AFTER, IS_AFTER)
    ]
    assert 100 * (ratios[1] / ratios[0] - 1) > 1.5
    assert step(by_power, hours) == pytest.approx(0, abs=0.4)


@pytest.mark.parametrize("view", [by_own_curves, by_power])
@pytest.mark.parametrize("gain_pct", [-3, 2, 15])
def test_a_lasting_change_comes_through_whole(view, gain_pct):
    found = step(view, pair(gain_pct)) - step(view, pair())
    assert found == pytest.approx(100 * np.log1p(gain_pct / 100), rel=0.05)


def test_an_anemometer_moves_only_the_own_curve_and_by_the_cube_law():
    assert step(by_power, pair(wind_pct=1)) == step(by_power, pair())
    assert step(by_own_curves, pair(wind_pct=1)) == pytest.approx(-3, abs=0.2)


@pytest.mark.parametrize("exponent", [1, 3])
def test_a_gap_between_the_views_is_turned_into_wind_by_the_turbines_own_curve(exponent):
    winds = np.random.default_rng(0).normal(7, 1.5, 5000)
    loads = (winds / 15) ** exponent
    gap_pct = 100 * np.log(0.97**exponent)
    assert wind_shift_pct(gap_pct, winds, loads, loads) == pytest.approx(-3, abs=0.05)


def test_without_anemometers_there_is_no_own_curve():
    hours = pair()
    hours.winds_ms[:] = np.nan
    assert np.isnan(by_own_curves(hours, WEEKS)).all()
    assert np.isfinite(by_power(hours, WEEKS)).all()


def test_a_week_of_a_few_hours_has_no_value():
    kept = (WEEK != 5) | (np.arange(len(WEEK)) % 120 < 4)
    assert np.flatnonzero(np.isnan(by_power(pair().only(kept), WEEKS)[0])).tolist() == [5]
