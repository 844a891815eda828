"""The model of wear, on weeks whose truth and noise are known."""

from dataclasses import replace

import numpy as np
import pytest

from bladewatch.methods._blades.evidence import Blades, Series
from bladewatch.methods._blades.farm_level import farm_level
from bladewatch.methods._blades.forecast import NOW, Forecast, summarise
from bladewatch.methods._blades.grades import Scale
from bladewatch.methods._blades.rain import rain_ages, relative_exposures
from bladewatch.methods._blades.sampler import draw_wear

WEEKS = np.arange(260)
YEARS = WEEKS / (365.25 / 7)
DRY = rain_ages(np.full(len(WEEKS), np.nan))


def farm_of(losses, seed=0):
    """Both views, with what all turbines share taken off."""
    random, losses = np.random.default_rng(seed), np.array(losses)
    noise = np.eye(len(WEEKS)) + 100**2
    return [
        Blades({v: Series(WEEKS, own + random.normal(size=len(WEEKS)), noise) for v in (0, 1)}, DRY)
        for own in losses.mean(axis=0) - losses
    ]


def forecasts(farm, scale=None, levels=()):
    draws = draw_wear(farm, scale or Scale(), levels)
    return [
        Forecast(blades, present, draws.fresh, counts_earlier_wear=bool(scale))
        for blades, present in zip(farm, draws.present, strict=True)
    ]


def wear(onset, rate):
    return rate * (YEARS - onset).clip(0)


def test_one_turbine_s_wear_is_found_and_carried_on():
    worn, *sound = forecasts(farm_of([wear(2, 1.5), *[0 * YEARS] * 4]))
    mean, lower, upper = summarise(worn.unrepaired(np.array([-2, 0, 1.0])))
    assert mean == pytest.approx([1.5, 4.5, 6], abs=0.7)
    assert (lower < [1.5, 4.5, 6]).all() and (upper > [1.5, 4.5, 6]).all()
    assert upper[2] - lower[2] > upper[1] - lower[1]
    assert max(each.unrepaired(NOW).mean() for each in sound) < 0.5


def level_of(loss, others=()):
    """Four turbines against their anemometers, with a season of 3 %."""
    noise = np.random.default_rng(0).normal(size=(4, len(WEEKS)))
    return farm_level(3 * np.cos(2 * np.pi * YEARS) - loss + noise, others)


def test_wear_that_all_share_shows_only_by_the_farm_s_level():
    farm, loss = farm_of([wear(2, 2)] * 4), wear(2, 2)

    def found(*levels):
        return np.mean([each.unrepaired(NOW) for each in forecasts(farm, levels=levels)])

    assert found() < 1.5
    assert found(level_of(0 * loss)) < 0.5
    assert found(level_of(loss)) == pytest.approx(6, abs=1.2)


def test_new_anemometers_on_every_turbine_are_no_wear():
    farm, step = farm_of([0 * YEARS] * 4), 1.0 * (WEEKS >= 200)
    unlogged, logged = (
        forecasts(farm, levels=[level_of(4 * step, work)])[0].unrepaired(NOW).mean()
        for work in ([], [3 * step] * 4)
    )
    assert logged < 1 < 2 < unlogged


def test_a_level_needs_a_year_of_most_turbines():
    weeks = np.zeros((4, 60))
    assert len(farm_level(weeks, []).weeks) == 60
    weeks[:2, :10] = np.nan
    assert farm_level(weeks, []) is None


def test_every_size_of_wear_that_grades_and_differences_leave_open_is_drawn():
    """All twelve wear, and the weeks are so noisy that they give its size only to about a third."""
    random = np.random.default_rng(1)
    losses = np.array([wear(1, rate) for rate in np.linspace(1, 2, 12)])
    grades = (losses / 1.5 + random.normal(0, 0.5, losses.shape)).round().clip(0, 5)
    noise = 12**2 * np.eye(len(WEEKS)) + 100**2
    farm = [
        Blades({0: Series(WEEKS, own, noise)}, DRY, grades=[(w, seen[w]) for w in WEEKS[20::26]])
        for own, seen in zip(losses.mean(axis=0) - losses, grades, strict=True)
    ]
    logs = np.log([Scale().losses(table)[3] for table in draw_wear(farm, Scale()).tables])
    assert np.quantile(logs, 0.01) < np.log(4.5) < np.quantile(logs, 0.99)
    # A sampler that only creeps from one size to the next gives 0.8 or more.
    assert np.corrcoef(logs[40:], logs[:-40])[0, 1] < 0.4


def test_what_a_repair_gives_back_shows_the_wear_that_all_share():
    farm = farm_of([wear(0.5, 1) * (WEEKS < 200), *[wear(0.5, 1)] * 3])
    # Without the first repair, its blades might have been worn before the records began.
    farm[0] = replace(farm[0], repairs=[(19, 20), (199, 200)])
    repaired, *others = (each.unrepaired(NOW).mean() for each in forecasts(farm))
    assert repaired < 0.8
    assert others == pytest.approx([4.5] * 3, abs=1.3)


@pytest.mark.parametrize("step", [0.7, 2])
def test_the_table_of_the_grades_is_learnt(step):
    losses = [wear(1 + n / 3, step * (1.2 - n / 7)) for n in range(8)]
    errors = np.random.default_rng(0).normal(0, 0.5, np.shape(losses))
    grades = (np.array(losses) / step + errors).round().clip(0, 5)
    farm = [
        replace(blades, grades=[(week, own[week]) for week in range(30, 260, 52)])
        for blades, own in zip(farm_of(losses), grades, strict=True)
    ]
    tables = [Scale().losses(table) for table in draw_wear(farm, Scale()).tables]
    _, lower, upper = summarise(np.array(tables))[:, 3]
    # The prior alone leaves a factor of 30.
    assert lower < 3 * step < upper < 4 * lower


def test_a_stated_table_gives_the_loss_of_blades_that_were_worn_from_the_start():
    farm = farm_of([0 * YEARS] * 4)
    farm = [
        replace(each, grades=[(week, 4 * (n == 0)) for week in (20, 120, 240)])
        for n, each in enumerate(farm)
    ]
    worn, sound, *_ = forecasts(farm, Scale(stated={2: 1.5, 4: 4}))
    assert 2.5 < worn.unrepaired(NOW).mean() < 5.5
    assert sound.unrepaired(NOW).mean() < 0.5
    assert forecasts(farm)[0].unrepaired(NOW).mean() < 1


def test_rain_is_no_evidence_of_a_loss_but_hastens_the_next():
    damage = np.random.default_rng(0).exponential(size=len(WEEKS))
    assert rain_ages(5 * damage) == pytest.approx(rain_ages(damage))
    assert rain_ages(damage)[-1] == pytest.approx(260 * 7 / 365.25)
    gappy = np.where(WEEKS % 2, np.nan, 2 * damage)
    exposures = relative_exposures({"a": damage, "b": damage, "c": damage, "d": gappy})
    assert exposures == pytest.approx({"a": 1, "b": 1, "c": 1, "d": 1.5})
    assert relative_exposures({}) == relative_exposures({"a": 0 * damage}) == {}

    usual = forecasts(farm_of([0 * YEARS] * 3))[0]
    wet = replace(usual, blades=replace(usual.blades, exposure=2))
    years = np.array([0, 3.0])
    (now, later), (wet_now, wet_later) = (f.unrepaired(years).mean(axis=0) for f in (usual, wet))
    assert wet_now == now
    assert wet_later > later
