from itertools import combinations

import numpy as np
import pytest

from bladewatch.methods._blades.advice import Prices, Signs, advise
from bladewatch.methods._blades.evidence import Blades
from bladewatch.methods._blades.forecast import Forecast
from bladewatch.methods._blades.money import Terms, inspection_value
from bladewatch.methods._blades.paths import Paths

TERMS = Terms(value_per_pct=3000, repair_cost=15_000, discount_rate_pct=6, remaining_years=10)


def test_a_steady_loss_is_worth_an_annuity():
    loss = np.full((1, len(TERMS.times)), 2.0)
    [values] = TERMS.repair_values(loss, 0 * loss)
    years = np.arange(10)
    annuities = 6000 * (1.06**-years - 1.06**-10) / np.log(1.06)
    assert values == pytest.approx(annuities - 15_000 * 1.06**-years, abs=1)
    assert TERMS.lone_value(loss + 1, 1 + 0 * loss) == pytest.approx(annuities[:1] - 15_000, abs=1)


@pytest.mark.parametrize("seed", range(3))
def test_later_repairs_are_the_best_of_every_schedule(seed):
    now, rate, incubation = np.random.default_rng(seed).uniform([1, 1, 0], [5, 4, 2])
    times = TERMS.times

    def cost(years):
        since = times - np.array([-np.inf, *years])[np.searchsorted(years, times)]
        loss = np.where(np.isinf(since), now + rate * times, rate * (since - incubation).clip(0))
        return 3000 / 4 * loss @ 1.06**-times + sum(15_000 * 1.06**-year for year in years)

    best = [
        max(cost(()) - cost((year, *later)) for n in range(6) for later in combinations(rest, n))
        for year in range(10)
        for rest in [range(year + 1, 10)]
    ]
    losses = (now + rate * times)[None], (rate * (times - incubation).clip(0))[None]
    assert TERMS.repair_values(*losses)[0] == pytest.approx(best)


def test_a_look_is_worth_the_mistakes_that_it_prevents():
    waiting, either = np.array([3000.0, -1000]), np.ones(2, bool)
    assert inspection_value(waiting, np.eye(2), either, is_repaired=True) == 500
    assert inspection_value(waiting, np.eye(2), either, is_repaired=False) == 1500
    assert inspection_value(waiting, np.full((2, 2), 0.5), either, is_repaired=True) == 0


def standing(*losses, grades=()):
    """Each draw has worn to a loss within a year, and stays there. Repaired blades stay new."""
    count = len(losses)
    present = np.array([[0] * count, losses, [1] * count, [1] * count, [0] * count], float)
    fresh = present + np.array([[100], [0], [0], [0], [0]])
    blades = Blades({}, np.linspace(0, 4, 209), grades=grades)
    return Forecast(blades, Paths(present), Paths(fresh), counts_earlier_wear=False)


def signs(is_suspect=True, is_diagnosed=True):
    """An inspection would show the first draw as sound and the second as worn."""
    return Signs(is_suspect, is_diagnosed, 0, np.eye(2))


@pytest.mark.parametrize(
    ("forecast", "witness", "expected"),
    [
        (standing(4, 5), standing(4, 5), "repair"),
        (standing(4, 5), standing(0, 5), "inspect"),
        (standing(4, 5, grades=[(205, 2)]), standing(0, 5), "none"),
        (standing(4, 5), standing(0, 1.5, 1.5), "inspect"),
        (standing(4, 5, grades=[(205, 2)]), standing(0, 1.5, 1.5), "repair"),
        (standing(0, 8), standing(0, 8), "inspect"),
        (standing(0, 0.1), standing(0, 0.1), "none"),
    ],
)
@pytest.mark.parametrize("prices", [Prices(TERMS, 400), None])
def test_a_repair_needs_a_loss_that_no_anemometer_explains(forecast, witness, expected, prices):
    advice = advise(forecast, lambda: witness, signs(expected != "none"), prices)
    assert advice.action == expected
    assert (advice.money is None) == (prices is None)


@pytest.mark.parametrize(
    ("grades", "is_diagnosed", "expected"),
    [
        ([], False, "inspect"),
        ([(100, 3)], False, "inspect"),
        ([(180, 3)], False, "repair"),
        ([(150, 3), (205, 0)], True, "none"),
    ],
)
@pytest.mark.parametrize("prices", [Prices(TERMS, 400), None])
def test_a_repair_needs_a_sign_that_the_loss_is_the_blades(grades, is_diagnosed, expected, prices):
    forecast = standing(4, 5, grades=grades)
    assert advise(forecast, lambda: forecast, signs(True, is_diagnosed), prices).action == expected


def test_no_repair_pays_at_the_end_of_life():
    forecast, ending = standing(4, 5), Terms(3000, 15_000, 6, remaining_years=0.5)
    advice = advise(forecast, lambda: forecast, signs(), Prices(ending, 400))
    assert advice.action == "none"
    assert (advice.money.best_year, advice.money.pay_probability) == (None, 0)
