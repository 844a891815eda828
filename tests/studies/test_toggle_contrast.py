"""On against off, on made-up series whose truth is known."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from bladewatch._warehouse.studies.toggles.checks import (
    check_day_cycle,
    check_stops,
    daily_allowance_pct,
)
from bladewatch._warehouse.studies.toggles.farm_records import FarmRecords
from bladewatch._warehouse.studies.toggles.placebos import Placebo, error_factor
from bladewatch.methods._studies.toggles.comparison import Comparison
from bladewatch.methods._studies.toggles.contrast import Contrast, block_switches, contrast
from bladewatch.methods._studies.toggles.long_term import long_term_weights
from bladewatch.methods._studies.toggles.prediction import expected_load
from bladewatch.methods._studies.toggles.switches import States, Switches

DAYS = 30
COUNT = 144 * DAYS
STATES = States.scheduled(COUNT, 50, 5)
EVERY = np.ones(COUNT, dtype=bool)
SWITCHES = Switches.of(STATES, EVERY)


def weather(rng, count=COUNT):
    return 1 + 0.02 * signal.lfilter([1], [1, -0.98], rng.normal(size=count))


def test_a_schedule_leaves_out_switches_and_settling():
    states = States.scheduled(9, 45, 5)
    assert states.is_on.tolist() == [1, 1, 1, 1, 1, 0, 0, 0, 0]
    assert states.is_settled.tolist() == [0, 1, 1, 1, 0, 1, 1, 1, 1]


@given(st.lists(st.sampled_from([0.0, 1.0, np.nan]), max_size=200), st.integers(0, 9))
def test_on_and_off_weigh_the_same_at_every_switch(states, seed):
    is_on, is_usable = np.array(states), np.random.default_rng(seed).random(len(states)) > 0.2
    found = Switches.of(States(is_on, np.isfinite(is_on)), is_usable)
    assert np.bincount(found.switch, found.weight * (2 * found.is_on - 1)) == pytest.approx(0)
    assert is_usable[found.record].all()
    assert (is_on[found.record] == found.is_on).all()


def test_a_steady_drift_cancels_and_the_effect_stays():
    power = np.linspace(1, 2, COUNT) * (1 + 0.01 * STATES.is_on)
    assert contrast(SWITCHES.sums(power, EVERY)).uplift_pct == pytest.approx(1, abs=0.002)


def test_the_middle_of_a_stuck_spell_is_not_compared():
    is_on = np.where((np.arange(COUNT) > 1000) & (np.arange(COUNT) < 3000), 1, STATES.is_on)
    used = Switches.of(States(is_on, EVERY), EVERY).record
    assert not np.isin(np.arange(1020, 2980), used).any()
    assert np.isin(np.arange(1000), used).all()


def test_the_error_is_that_of_drawing_blocks():
    rng = np.random.default_rng(0)
    sums = SWITCHES.sums(weather(rng), EVERY)
    length, count = block_switches(sums.spell), len(sums.at)
    firsts = rng.integers(count, size=(4000, round(count / length), 1))
    drawn = sums.values[:, (firsts + np.arange(length)) % count].sum(axis=(2, 3))
    spread = 100 * np.std(drawn[0] / drawn[1] / (drawn[2] / drawn[3]))
    assert contrast(sums).error_pct == pytest.approx(spread, rel=0.05)


def test_one_look_holds_nine_times_in_ten_and_nightly_looks_need_the_wider_interval():
    rng, last, naive, any_time = np.random.default_rng(1), [], [], []
    for _ in range(200):
        sums = SWITCHES.sums(weather(rng), EVERY)
        looks = {day: contrast(sums.until(144 * day)) for day in range(4, DAYS + 1)}
        last.append(abs(looks[DAYS].uplift_pct) < looks[DAYS].margin_pct)
        naive.append(any(abs(c.uplift_pct) > c.margin_pct for c in looks.values()))
        any_time.append(any(abs(c.uplift_pct) > c.any_time_margin_pct(d) for d, c in looks.items()))
    assert 0.85 < np.mean(last) < 0.95
    assert np.mean(any_time) < 0.05 < 0.25 < np.mean(naive)


def test_too_few_switches_give_no_interval():
    assert contrast(SWITCHES.sums(EVERY, EVERY).until(2 * 144)) is None


@pytest.mark.parametrize(("minutes", "status"), [(50, "passed"), (60, "warning"), (720, "warning")])
def test_a_cycle_in_step_with_the_day_is_named(minutes, status):
    switches = Switches.of(States.scheduled(COUNT, minutes, 5), EVERY)
    allowance = daily_allowance_pct(switches, has_controls=True)
    assert check_day_cycle(switches, allowance).status == status
    wave = 1 + 0.029 * np.sin(2 * np.pi * np.arange(COUNT) / 144)
    assert allowance == pytest.approx(
        abs(contrast(switches.sums(wave, EVERY)).uplift_pct), abs=0.15
    )


def test_placebos_widen_an_error_only_when_they_belie_it():
    def placebos(sigmas):
        return [Placebo("T", None, 0, Contrast(s * sigmas, 1, 1e6)) for s in 5 * (1, -1)]

    assert error_factor(placebos(0.5)) == error_factor(placebos(1.2)) == 1
    assert error_factor(placebos(2)) == pytest.approx(2, abs=0.01)


def test_the_prediction_learns_a_wake_and_takes_up_none_of_the_effect():
    rng = np.random.default_rng(2)
    level, direction = 0.4 * weather(rng), (np.arange(COUNT) * 1.7) % 360
    free = level * (1 - 0.3 * np.exp(-(((direction - 200) / 20) ** 2)))
    load = free * (1 + 0.05 * STATES.is_on)
    expected = expected_load(load, level[:, None], direction, 10)
    assert np.std(expected - 1.025 * free) < 0.25 * np.std(level - free)
    assert contrast(SWITCHES.sums(load, expected)).uplift_pct == pytest.approx(5, abs=0.05)


def test_long_term_weights_give_the_long_term_shares():
    bins = np.repeat([4.0, 6.0, 8.0, 10.0], [2000, 1000, 1000, 20])
    weight = long_term_weights([(bins, {4: 20, 6: 30, 8: 30, 10: 15, 12: 5})], bins > 0)
    shares = pd.Series(weight).groupby(np.minimum(bins, 8)).sum() / weight.sum()
    assert shares.tolist() == pytest.approx([0.2, 0.3, 0.5])


def test_a_control_does_not_serve_in_a_switched_turbines_wake():
    start = datetime(2020, 1, 1)
    own = pd.DataFrame({"interval_start": pd.date_range(start, periods=3, freq="10min")})
    own = own.assign(load=0.5, can_serve=True, wind_ms=8.0, direction_deg=[355.0, 30.0, 180.0])
    farm = FarmRecords(pd.concat([own.assign(turbine_id=name) for name in "AB"]), start, 3)
    around = farm.surroundings("T", ["A", "B"], [("B", "T", 10, 36)])
    assert np.isnan(around.loads).tolist() == [[False, True], [False, False], [False, False]]


def tripped(firsts, length, load=0.0):
    """A steady turbine that stands from each of these records, beside a control that does not."""
    start, since = datetime(2020, 1, 1), np.arange(COUNT)[:, None] - firsts
    is_down = ((since >= 0) & (since < length)).any(axis=1)
    flags = dict.fromkeys(("is_limited", "is_held", "is_idling"), False)
    rows = pd.DataFrame({"interval_start": pd.date_range(start, periods=COUNT, freq="10min")})
    rows = rows.assign(**flags, can_serve=True, wind_ms=8.0, direction_deg=0.0, rated_power_kw=1e3)
    own = rows.assign(load=np.where(is_down, load, 0.5), pitch_deg=88 * is_down, is_alarm=is_down)
    both = pd.concat([own.assign(turbine_id="T"), rows.assign(turbine_id="C", load=0.5)])
    farm = FarmRecords(both, start, COUNT)
    return Comparison(farm.operation("T", farm.surroundings("T", ["C"], []), 10), STATES)


@pytest.mark.parametrize("load", [0.0, np.nan])
def test_trips_on_switching_on_are_charged_to_the_setting(load):
    found = contrast(tripped(np.arange(100, 4100, 100), 3, load).sums())
    assert found.uplift_pct == pytest.approx(-100 * 120 / (COUNT / 2), abs=0.2)


def test_trips_on_switching_off_earn_the_setting_nothing():
    found = contrast(tripped(np.arange(105, 4100, 100), 3).sums())
    assert found.uplift_pct == pytest.approx(0, abs=0.01)


def test_brief_stops_that_may_be_chance_bring_no_outage_into_the_result():
    comparison = tripped(np.arange(102, 1100, 100), np.r_[[1] * 9, 300])
    assert comparison.stops.chance < 0.01
    assert contrast(comparison.sums()).uplift_pct == pytest.approx(0, abs=0.01)
    assert check_stops(comparison).status == "warning"


def test_many_brief_trips_bring_in_the_outage_among_them():
    found = contrast(tripped(np.arange(102, 2100, 100), np.r_[[1] * 19, 100]).sums())
    assert found.uplift_pct == pytest.approx(-100 * 119 / (COUNT / 2), abs=0.2)


def test_long_trips_are_not_hidden_by_brief_stops_in_both_states():
    # Five records of a cycle answer for stops with the setting on, and four with it off.
    on, off, long = np.arange(52, 2500, 100), np.arange(77, 2000, 100), np.arange(3002, 4000, 100)
    comparison = tripped(np.r_[on, off, long], np.r_[[1] * 45, [10] * 10])
    assert comparison.stops.chance > 0.05
    found = contrast(comparison.sums())
    assert found.uplift_pct == pytest.approx(-100 * 100 / (COUNT / 2), abs=0.2)


def test_a_few_long_trips_are_warned_of():
    found = check_stops(tripped(np.arange(102, 3600, 600), 72))
    assert found.status == "warning"
    assert found.measured < -15
