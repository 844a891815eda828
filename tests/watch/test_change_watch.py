import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from weekly_series import WEEKS, noise, series

from bladewatch.methods import (
    Measurement,
    Shape,
    WeeklyFits,
    WeeklyNoise,
    change_chart,
    change_since,
    date_changes,
    degradation_rate,
    diagnose,
    fit_weekly_noise,
)


def views(change, seed=0):
    names = ("power", "neighbour_power")
    return {name: series(change + noise([seed, n])) for n, name in enumerate(names)}


def chart(signals, **options):
    return change_chart(
        signals, lambda name, week: fit_weekly_noise(signals[name], end=week), 52, **options
    )


def found(signals):
    fits = WeeklyFits(signals, {name: fit_weekly_noise(each) for name, each in signals.items()})
    return fits, date_changes(fits, chart(signals).alarms)


@settings(max_examples=8)
@given(st.integers(0, 1000), st.integers(60, 200))
def test_a_week_of_the_chart_depends_on_no_later_week(seed, end):
    change = -5.0 * (WEEKS > 80) + 9.0 * (WEEKS > 150)
    change[np.random.default_rng(seed).random(len(WEEKS)) < 0.1] = np.nan
    whole = views(change, seed)
    full, early = chart(whole), chart({name: series(s.values[:end]) for name, s in whole.items()})
    assert early.alarms == tuple(alarm for alarm in full.alarms if alarm.week < end)
    assert early.lower_limit_pct == pytest.approx(full.lower_limit_pct[:end], nan_ok=True)


@pytest.mark.parametrize(
    "shape", [Shape(90), Shape(70, 52), Shape(90, end=120), Shape(60, 39, 150)]
)
def test_one_change_is_one_finding_with_its_dates_and_size(shape):
    fits, [change] = found(views(-10 * shape.strength(WEEKS)))
    assert shape.start < change.alarm.week < shape.start + 3 + shape.ramp_weeks / 2
    assert (change.shape.is_ramp, change.shape.end) == (shape.is_ramp, shape.end)
    assert change.likely_starts[0] - 1 <= shape.start <= change.likely_starts[1] + 1
    measured = fits.measure("power", change.shape)
    assert measured.size == pytest.approx(-10, rel=0.1)


def test_two_losses_stay_two():
    _, changes = found(views(-6.0 * (WEEKS >= 80) - 6.0 * (WEEKS >= 160)))
    assert [change.shape.start for change in changes] == [80, 160]


def test_a_loss_that_is_only_partly_repaired_has_not_ended():
    fits, (loss, repair) = found(views(-20.0 * (WEEKS >= 80) + 15.0 * (WEEKS >= 130)))
    assert (loss.shape.end, repair.shape.start) == (None, 130)
    assert fits.measure("power", loss.shape, [repair.shape]).size == pytest.approx(-20, rel=0.1)


@pytest.mark.parametrize("gap", [0, 5])
def test_one_wild_week_raises_no_alarm(gap):
    change = -15.0 * (WEEKS == 100)
    change[100 - gap : 100] = np.nan
    assert not chart(views(change)).alarms


def test_a_logged_new_sensor_restarts_its_reference():
    values = noise(0) - 9.0 * (WEEKS >= 100)
    assert chart({"power": series(values)}).alarms
    assert not chart({"power": series(values, restarts=(100,))}).alarms


def test_a_lone_turbine_keeps_its_season_out_and_has_wider_limits():
    lone = chart({"power": series(noise(0, 1.5) + 5 * np.sin(WEEKS / 8.3), is_relative=False)})
    assert not lone.alarms
    assert np.nanmedian(lone.detectable_pct) > 2 * np.nanmedian(chart(views(0)).detectable_pct)


def test_heat_raises_an_alarm_only_with_a_loss_of_power():
    heat = {"gearbox_oil_temperature": series(noise(5) + 9.0 * (WEEKS >= 100))}
    assert not chart(views(0) | heat).alarms
    [alarm] = chart(views(-1.2 * (WEEKS >= 100)) | heat).alarms
    assert (alarm.signal, alarm.start) == ("gearbox_oil_temperature", 100)


def test_power_that_is_watched_elsewhere_raises_no_alarm_and_hides_no_heat():
    loss = -12.0 * (WEEKS >= 100)
    signals = views(loss) | {"own_power": series(noise(4) + loss)}
    quiet = chart(signals, without_power=range(150))
    assert (quiet.alarms[0].signal, quiet.alarms[0].week) == ("power", 150)
    assert np.isnan(quiet.change_pct[:150]).all()
    heat = series(noise(5) + 9.0 * np.clip((WEEKS - 99) / 10, 0, 1))
    heated = chart(signals | {"gearbox_oil_temperature": heat}, without_power=WEEKS)
    assert {alarm.signal for alarm in heated.alarms} == {"gearbox_oil_temperature"}


def test_a_loss_of_the_whole_fleet_alarms_though_power_is_watched_elsewhere():
    own = series(noise(4) - 12.0 * (WEEKS >= 100))
    [alarm] = chart(views(0) | {"own_power": own}, without_power=WEEKS).alarms
    assert (alarm.signal, alarm.start) == ("own_power", 100)


def evidence(power, neighbours, speed=0, pitch=0, heat=0, without=()):
    signals = {
        "power": Measurement(power, 1),
        "neighbour_power": Measurement(neighbours, 1.5),
        "power_at_speed": Measurement(speed, 0.3),
        "fine_pitch": Measurement(pitch, 0.03),
        "gearbox_oil_temperature": Measurement(heat, 0.6),
    }
    return {name: value for name, value in signals.items() if name not in without}


@pytest.mark.parametrize(
    ("signals", "likely", "possible"),
    [
        (evidence(-6, -6), "aerodynamic", {"aerodynamic"}),
        (evidence(-6, -6, heat=10), "drivetrain", {"gearbox"}),
        (evidence(-6, -6, speed=-6), "drivetrain", {"electrical"}),
        (evidence(1, 1, speed=-10), "controller", {"controller"}),
        (evidence(-2, -2, pitch=1), "controller", {"controller"}),
        (evidence(-9, 0), "anemometer", {"anemometer"}),
        (evidence(0, -9), "surroundings", {"surroundings"}),
        (
            evidence(-6, -6, without=["gearbox_oil_temperature"]),
            "undetermined",
            {"aerodynamic", "gearbox"},
        ),
        (
            evidence(-6, 0, without=["neighbour_power"]),
            "undetermined",
            {"aerodynamic", "anemometer"},
        ),
    ],
)
def test_each_signature_gives_its_cause_or_those_that_remain(signals, likely, possible):
    diagnosis = diagnose(signals)
    assert (diagnosis.likely_cause, set(diagnosis.possible_causes)) == (likely, possible)
    assert diagnosis.is_real == possible.isdisjoint({"anemometer", "surroundings"})
    assert sum(diagnosis.probabilities.values()) == pytest.approx(1)


def test_a_size_is_given_only_as_far_as_the_turbine_may_have_changed():
    assert diagnose(evidence(-9, 0)).change_pct is None
    assert diagnose(evidence(-6, 0, without=["neighbour_power"])).interval_pct[1] == 0
    assert diagnose(evidence(-40, -40)).change_pct == pytest.approx(-40, rel=0.05)
    # Vortex generators that gain 4 % and slow the anemometer.
    lower, upper = diagnose(evidence(10, 4), logged=["aerodynamic"]).interval_pct
    assert lower < 4 < upper < 8


def test_a_controller_that_follows_its_anemometer_does_not_make_erosion_electrical():
    assert diagnose(evidence(-9, -9, speed=-6.3), coupling=0.7).likely_cause == "aerodynamic"


def test_few_neighbours_may_all_have_changed_instead():
    def is_real(fleet):
        signals = evidence(-6, -6) | {"fleet_power": Measurement(fleet, 2)}
        return diagnose(signals, neighbour_count=2).is_real

    assert is_real(0) and not is_real(6)
    assert diagnose(evidence(-9, 0), neighbour_count=1).likely_cause == "undetermined"


def test_a_rotor_that_speeds_up_has_not_lost_torque():
    faster = evidence(-6, -6) | {"rotor_speed": Measurement(2, 0.3)}
    assert diagnose(faster).likely_cause != "aerodynamic"


def test_the_rate_of_decline_leaves_out_a_step_that_is_not_wear():
    wear, fault = -1.5 * WEEKS / 52.18, Shape(100)
    signals = {"power": series(wear - 8 * fault.strength(WEEKS))}
    noises = {"power": WeeklyNoise(0.5, 0.5)}
    assert degradation_rate(signals, noises, (0, 208), [fault]).size == pytest.approx(
        -1.5, abs=0.01
    )
    assert degradation_rate(signals, noises, (0, 208)).size < -3
    assert degradation_rate(signals, noises, (0, 40)) is None
    assert change_since(signals, noises, (0, 208), [fault]).size == pytest.approx(-5.2, abs=0.4)
