"""The weekly model as a watch, on made-up weeks whose truth is known."""

from itertools import permutations

import numpy as np
import pytest
from scipy import integrate, stats

from bladewatch.methods._watch.health.effects import Effect
from bladewatch.methods._watch.health.farm import Turbine, watch_farm
from bladewatch.methods._watch.health.history import Log
from bladewatch.methods._watch.health.looks import worth_a_look
from bladewatch.methods._weekly.pair_weeks import PairHours
from bladewatch.methods._weekly.vintages import PairSeries, year_of_vintages

WEEKS = np.arange(90)
BOTH, OWN_CURVE, NEIGHBOURS = np.array([[1], [1]]), np.array([[1], [0]]), np.array([[0], [1]])


def watched(change, log=None, weeks=WEEKS.size, names="ABCD", first_week=0):
    """`change` befalls A, by view and week."""
    rng = np.random.default_rng(0)
    own = {name: rng.normal(size=(2, change.shape[1])) * [[0.6], [1.5]] for name in names}
    own["A"] += change
    pairs = {name: {} for name in names}
    for one, other in permutations(names, 2):
        gap = own[one] - own[other]
        pairs[one][other] = PairSeries({0: (0, np.stack([gap, np.ones_like(gap)], axis=1))})
    logs = dict.fromkeys(names, Log()) | {"A": log or Log()}
    turbines = {name: Turbine(pairs[name], logs[name], first_week) for name in names}
    return watch_farm(turbines, weeks, 0.1)


def test_an_effect_has_the_posterior_that_integration_gives():
    pull, information, size, chances = -6.0, 2.0, 3.0, np.array([[0.2], [0.1]])
    effect = Effect(*(np.array([each]) for each in (pull, information, size)), chances)

    def mass(of, low, high):
        def density(x):
            prior = 2 * chances[int(x > 0), 0] * stats.norm.pdf(x, scale=size)
            return of(x) * prior * np.exp(pull * x - information * x**2 / 2)

        return integrate.quad(density, low, high, points=[0] if high > 0 else None)[0]

    total = 1 + mass(np.ones_like, -20, 20)
    assert effect.expected[0] == pytest.approx(mass(np.asarray, -20, 20) / total)
    beyond = mass(np.ones_like, -20, -2) / total
    assert effect.chance_of_falling(np.array([0.5]), 1) == pytest.approx(beyond)
    _, drawn = effect.draw(np.random.default_rng(0).random((2, 20_000)))
    assert np.mean(drawn < -2) == pytest.approx(beyond, abs=0.01)


@pytest.mark.parametrize("names", ["ABC", "ABCDE"])
def test_a_loss_is_found_in_the_first_year_and_is_no_gain_of_the_neighbours(names):
    found = watched(-5 * BOTH * (WEEKS >= 30), names=names)
    [alarm] = found["A"].alarms
    assert (alarm.sign, alarm.start) == (-1, 30)
    assert alarm.week < 36
    _, lower, upper, probability = found["A"].hindsight[:, -1]
    assert lower < -5 < upper < -3
    assert probability > 0.99
    for name in names[1:]:
        assert found[name].alarms == []
        assert abs(found[name].hindsight[0, -1]) < 0.5
        assert abs(found[name].series[0, 30:].mean() - found[name].series[0, :30].mean()) < 0.6


@pytest.mark.parametrize("view", [OWN_CURVE, NEIGHBOURS])
def test_a_fall_in_one_view_alarms_but_is_no_loss(view):
    found = watched(-9 * view * (WEEKS >= 40))["A"]
    assert [alarm.sign for alarm in found.alarms] == [-1]
    assert found.hindsight[3, -1] < 0.1


def test_a_logged_new_anemometer_raises_no_alarm():
    assert watched(-9 * OWN_CURVE * (WEEKS >= 40), Log(new_sensors=[40]))["A"].alarms == []


def test_changes_within_a_stated_reference_are_told_when_it_ends_and_hide_no_later_one():
    change = BOTH * (-6 * (WEEKS >= 20) + 6 * (WEEKS >= 35) - 6 * (WEEKS >= 60))
    free, stated = watched(change)["A"], watched(change, first_week=52)["A"]
    assert [alarm.start for alarm in free.raised.values()] == [20, 35, 60]
    assert [*stated.raised.values()] == [*free.raised.values()]
    assert [*stated.raised] == [52, 53, max(free.raised)]
    assert watched(change, weeks=50, first_week=52)["A"].raised == {}


def test_what_was_known_depends_on_no_later_week():
    change = -4 * BOTH * (WEEKS >= 30)
    early, late = watched(change, weeks=47)["A"], watched(change)["A"]
    assert np.isfinite(early.known[0]).sum() == 35
    np.testing.assert_allclose(early.known, late.known[:, :47], atol=1e-6)
    assert early.alarms == late.alarms
    assert late.hindsight[0, 30] < -3 < late.known[0, 30]


def test_wear_is_worth_a_look_without_flicker_until_a_repair_undoes_it():
    wear = -4 * BOTH * np.clip((WEEKS - 15) / 52, 0, 1) * (WEEKS < 75)
    found = watched(wear, Log(repairs=[75], work=[75]))
    looks = worth_a_look(found["A"], 25)
    assert looks[60:75].all()
    assert np.abs(np.diff(looks.astype(int))).sum() == 2
    assert found["A"].known[0, 74] < -2
    assert abs(found["A"].known[0, 75]) < 1
    assert not any(worth_a_look(found[name], 25)[60:].any() for name in "BCD")


def test_a_grade_is_evidence_from_the_day_of_the_inspection():
    wear = -1.5 * BOTH * np.clip((WEEKS - 15) / 52, 0, 1)
    plain, bad, good = (
        watched(wear, Log(grades=grades))["A"].known[3] for grades in ([], [(60, 2)], [(60, -1)])
    )
    np.testing.assert_array_equal(plain[:60], bad[:60])
    assert good[60] < plain[60] < bad[60]


def test_an_old_loss_stays_when_it_leaves_the_models_memory():
    weeks = np.arange(260)
    found = watched(-5 * BOTH * (weeks >= 30), weeks=260, names="ABC")["A"]
    assert found.hindsight[0, [20, 100, 259]] == pytest.approx([0, -5, -5], abs=0.8)
    assert len(found.alarms) == 1


def test_a_vintage_learns_nothing_from_later_weeks_and_keeps_their_step():
    rng = np.random.default_rng(0)
    week = 52 + np.arange(30 * 100) // 100
    wind, direction = rng.uniform(5, 9, len(week)), rng.uniform(0, 360, len(week))
    loads = (wind / 12) ** 3 * np.array([1 + 0.1 * np.cos(np.radians(direction)), 1 + 0 * wind])

    def vintages(pct):
        own = loads * [1 + pct / 100 * (week >= 72), 1 + 0 * wind]
        hours = PairHours(
            week, own, own, np.array([wind] * 2), direction, wind[None], 0 * wind, wind**0
        )
        return {known: (-52, views) for known, views in year_of_vintages(hours, 0)}

    plain, stepped = (PairSeries(vintages(pct)) for pct in (0, -4))
    assert [*stepped.vintages] == [13, 26]
    np.testing.assert_array_equal(plain.as_of(13, range(20)), stepped.as_of(13, range(20)))
    for known in (13, 26):
        values = stepped.as_of(known, range(30))[:, 0]
        assert values[:, 20:].mean(1) - values[:, :20].mean(1) == pytest.approx(-4.1, abs=0.15)


def test_wear_too_slow_to_be_found_stays_whole_in_the_weeks_of_a_long_record():
    weeks = np.arange(330)
    worn, sound = (watched(-rate * BOTH * weeks, weeks=weeks.size) for rate in (0.003, 0))
    slope = np.polyfit(weeks, worn["A"].series[0] - sound["A"].series[0], 1)[0]
    assert slope == pytest.approx(-0.003, rel=0.15)


def test_a_level_stands_when_the_records_end():
    change = np.where(WEEKS < 65, -5 * BOTH * (WEEKS >= 30), np.nan)
    assert watched(change, weeks=80)["A"].hindsight[0, 64] == pytest.approx(-5, abs=0.8)


def test_a_first_season_with_gaps_is_enough():
    change = np.where((WEEKS < 7) | (WEEKS > 11), 0 * BOTH, np.nan)
    assert np.isfinite(watched(change, weeks=20)["A"].known[0, 12:]).all()
