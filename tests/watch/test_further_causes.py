"""Yaw errors, meters and single blades, and what pitch and speed against wind tell."""

import numpy as np
import pandas as pd
import pytest
from weekly_series import WEEKS, noise, series

from bladewatch._warehouse.watch.witnesses import Witnesses
from bladewatch.methods import (
    Alarm,
    DatedChange,
    Measurement,
    Shape,
    WeeklyFits,
    WeeklyNoise,
    diagnose,
)
from bladewatch.methods._watch.change_causes import KneeMeasurement
from bladewatch.methods._watch.dated_turns import begun_in

ERRORS = {
    "direction": 1,
    "full_load_power": 0.3,
    "pitch": 0.08,
    "rotor_speed": 0.25,
    "fine_pitch": 0.03,
    "uneven_pitch": 0.03,
}


def evidence(power, neighbours, neighbours_error=1.5, **further):
    views = {
        "power": Measurement(power, 0.7),
        "neighbour_power": Measurement(neighbours, neighbours_error),
    }
    return views | {name: Measurement(size, ERRORS[name]) for name, size in further.items()}


@pytest.mark.parametrize(
    ("signals", "likely", "is_real"),
    [
        (evidence(-7, -7, direction=14), "yaw", True),
        (evidence(-3, -3, direction=-10), "yaw", True),
        (evidence(7, 7, direction=-14), "yaw", True),
        (evidence(-9, 0, direction=12), "anemometer", False),
        (evidence(-3, -3, full_load_power=-3), "meter", False),
        (evidence(4, 4, full_load_power=4), "meter", False),
        (evidence(0, 0, full_load_power=-3), "controller", False),
        (evidence(-1, -1, uneven_pitch=1.5, fine_pitch=0.5), "controller", True),
    ],
)
def test_each_further_signature_gives_one_cause(signals, likely, is_real):
    diagnosis = diagnose(signals)
    assert (diagnosis.likely_cause, diagnosis.is_real) == (likely, is_real)
    assert len(diagnosis.possible_causes) == 1
    assert (diagnosis.change_pct is not None) == is_real


@pytest.mark.parametrize(
    "signals", [evidence(-5, -5, direction=40), evidence(-5, -5, full_load_power=0)]
)
def test_a_compass_or_a_sound_meter_leaves_a_loss_to_the_turbine(signals):
    diagnosis = diagnose(signals)
    assert {"yaw", "meter"}.isdisjoint(diagnosis.possible_causes)
    assert diagnosis.change_pct == pytest.approx(-5, abs=0.5)


def test_blades_that_show_in_the_knee_are_no_meter():
    def meter(reach):
        knee = {"full_load_power": KneeMeasurement(-3.5, 0.5, reach)}
        return diagnose(evidence(-6, -6) | knee).probabilities["meter"]

    assert meter(0.6) < 0.1 and meter(0) > 0.9


def test_the_pitch_tells_an_anemometer_where_the_neighbours_cannot():
    def anemometer(**further):
        return diagnose(evidence(-6, -3, 3, **further)).probabilities["anemometer"]

    assert anemometer(pitch=0) < anemometer() / 4
    assert anemometer(pitch=-0.55) > 1.3 * anemometer()


def test_the_speed_against_wind_tells_the_rotor_from_the_generator():
    assert diagnose(evidence(-8, -8, rotor_speed=0)).possible_causes[0] == "electrical"
    assert "electrical" not in diagnose(evidence(-8, -8, rotor_speed=-2)).possible_causes


@pytest.mark.parametrize(("week", "fits"), [(100, True), (85, False), (120, False)])
def test_a_jump_dates_a_change_only_where_power_stepped(week, fits):
    signals = {"power": series(noise(0) - 6.0 * (WEEKS >= 100))}
    weekly = WeeklyFits(signals, {"power": WeeklyNoise(0.5, 0.5)})
    drift = DatedChange(
        Alarm(125, 96, True, -1, "power"), Shape(96, 8), (95, 97), frozenset(signals)
    )
    dated = begun_in(week, drift, weekly, [])
    assert (dated and dated.shape) == (Shape(100) if fits else None)


@pytest.mark.parametrize(
    ("shape", "others", "expected"),
    [(Shape(8), [Shape(12)], -4), (Shape(8, 4, 12), [], -4), (Shape(12), [Shape(8)], 10)],
)
def test_full_load_is_measured_from_eight_weeks_and_up_to_the_next_change(shape, others, expected):
    times = pd.date_range("2021-01-04", periods=30 * 7 * 4, freq="6h")
    week = np.arange(len(times)) // 28
    load = np.where(week >= 12, 0.96 * 1.1, 1 - 0.04 * Shape(8, shape.ramp_weeks).strength(week))
    columns = {"load": load, "pitch_deg": 8.5, "reference_wind_ms": np.nan, "week": week}
    found = Witnesses([], pd.DataFrame(columns, times), []).full_load(
        shape, (shape.start, shape.start), others
    )
    assert found.size == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("theirs", "expected"), [([-3, -3, -3], 0), ([-3, 0], -3)])
def test_a_storm_is_taken_off_if_most_neighbours_met_it(theirs, expected):
    def knee(change_pct):
        times = pd.date_range("2021-01-04", periods=8, freq="14D")
        load = 0.95 * (1 + change_pct / 100 * (np.arange(8) >= 4))
        columns = {"load": load, "pitch_deg": 5.5, "reference_wind_ms": np.nan}
        return pd.DataFrame(columns | {"week": 2 * np.arange(8)}, times)

    found = Witnesses([], knee(-3), [*map(knee, theirs)]).full_load(Shape(7), (7, 7), [])
    assert found.size == pytest.approx(expected)


def test_a_turbine_that_never_came_near_full_load_has_no_such_evidence():
    columns = dict.fromkeys(("load", "pitch_deg", "reference_wind_ms", "week"), np.empty(0))
    nothing = pd.DataFrame(columns, pd.DatetimeIndex([]))
    assert Witnesses([], nothing, []).full_load(Shape(8), (8, 8), []) is None


def test_a_storm_in_the_weeks_of_a_doubtful_start_is_left_out():
    week = np.repeat([2, 9, 14], [4, 20, 4])
    columns = {"load": np.where(week > 8, 0.97, 1), "pitch_deg": 8.5, "reference_wind_ms": np.nan}
    times = pd.Timestamp("2021-01-04") + pd.to_timedelta(7 * week, "D")
    witnesses = Witnesses([], pd.DataFrame(columns | {"week": week}, times), [])
    assert witnesses.full_load(Shape(11), (8, 12), []).size == pytest.approx(-3)
