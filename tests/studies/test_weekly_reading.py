"""The weekly model's reading of a study, on weeks with known steps and noise."""

import numpy as np
import pytest

from bladewatch.methods import InsufficientDataError, MethodResult
from bladewatch.methods._studies.verdicts.evidence import Evidence, WeeklyResult, doubt_anemometer
from bladewatch.methods._studies.verdicts.weekly_reading import read_weeks
from bladewatch.methods._weekly.turbine_model import TurbineWeeks

TIMES = np.arange(-26, 26) + 0.5
BOTH, OWN_CURVE = np.array([[1], [1]]), np.array([[1], [0]])


def read(changes=(), drift=0.0, seed=0, blank=None, has_mast=False):
    """Each change is a member, the views that see it, and its weekly size."""
    random = np.random.default_rng(seed)
    members = random.normal(0, [[[0.6]], [[1.8]]], (2, 4, len(TIMES)))
    members += drift * random.normal(size=members.shape).cumsum(axis=2)
    for member, views, sizes in changes:
        members[:, member] += views * sizes
    values = members[:, :1] - members[:, 1:]
    if blank is not None:
        values[blank] = np.nan
    return read_weeks(
        TurbineWeeks(TIMES, values, np.ones(values.shape)), np.ones(len(TIMES), bool), has_mast
    )


def test_a_step_at_the_change_is_read_whole_and_is_no_jump():
    found = read([(0, BOTH, 3 * (TIMES > 0))])
    assert found.changes_pct - read().changes_pct == pytest.approx([3, 3], abs=0.05)
    assert found.jumps == []


@pytest.mark.parametrize(
    ("member", "views", "state", "plain_pct"),
    [(0, OWN_CURVE, "anemometer", 3), (0, BOTH, "efficiency", 3), (2, BOTH, "efficiency", -1)],
)
def test_a_jump_at_another_date_is_named_and_not_averaged_in(member, views, state, plain_pct):
    found = read([(member, views, 6 * (TIMES > 13))])
    [jump] = found.jumps
    assert (jump.member, jump.state, jump.week) == (member, state, 39)
    assert jump.size_pct == pytest.approx(6, abs=1)
    assert found.offsets_pct[0] == pytest.approx(plain_pct, abs=0.4)
    assert found.changes_pct == pytest.approx(read().changes_pct, abs=0.4)


def test_a_control_that_changed_on_the_same_day_does_not_leak():
    found = read([(1, BOTH, 6 * (TIMES > 0))])
    assert found.changes_pct == pytest.approx(read().changes_pct, abs=0.6)


def test_work_that_took_effect_a_week_late_still_counts():
    found = read([(0, BOTH, 6 * (TIMES > 1))])
    assert found.changes_pct - read().changes_pct == pytest.approx([6, 6], abs=0.6)


def test_gradual_wear_counts_as_in_the_periods_means():
    found = read([(0, BOTH, -8 * TIMES.clip(0) / 26)])
    assert found.changes_pct - read().changes_pct == pytest.approx([-4, -4], abs=1)


def test_a_quiet_farm_earns_a_narrower_interval():
    quiet, restless = (read(drift=drift).covariance[0, 0] ** 0.5 for drift in (0, 0.5))
    assert quiet < 0.6 * restless


def test_a_missing_view_leaves_the_other():
    assert np.isnan(read(blank=np.s_[0]).changes_pct).tolist() == [True, False]
    with pytest.raises(InsufficientDataError, match="under 4 weeks"):
        read(blank=np.s_[:, :, 28:])


def test_a_mast_that_steps_is_not_laid_on_the_only_control():
    mast_steps = [(3, 1 - OWN_CURVE, 6 * (TIMES > 0))]
    found, plain = (read(each, blank=np.s_[:, 1], has_mast=True) for each in (mast_steps, ()))
    assert found.changes_pct == pytest.approx(plain.changes_pct)
    with pytest.raises(InsufficientDataError):
        read(blank=np.s_[:, :2], has_mast=True)


def test_a_jump_of_the_mast_is_not_taken_off_methods_that_never_read_it():
    found = read([(3, 1 - OWN_CURVE, 12 * (TIMES > 13))], has_mast=True)
    assert [jump.member for jump in found.jumps] == [3]
    assert found.offsets_pct == pytest.approx([0, 0], abs=0.3)


def test_a_jump_in_the_middle_of_a_week_is_one_jump():
    [jump] = read([(0, BOTH, 6 * (TIMES > 13) + 6 * (TIMES > 14))]).jumps
    assert jump.size_pct == pytest.approx(12, abs=1.5)


def test_a_jump_widens_a_method_whose_view_is_missing():
    found = WeeklyResult(*np.array([[np.nan, 0], [np.nan, 4]]), np.eye(4), np.ones(2))
    evidence = Evidence.gather({"iec_binning": MethodResult(4, 0, True)}, found, 1.5, joins=True)
    assert evidence.results == {"iec_binning": MethodResult(4, 4, True)}


def weekly(own_pct, offset_pct=0):
    errors = np.diag([0.25, 1, 0.3, 1.2])
    return WeeklyResult(np.array([own_pct, 0]), np.array([offset_pct, 0]), errors, np.ones(2))


def test_a_measured_jump_overrules_the_kind_of_work():
    agreeing, parted = doubt_anemometer(0.3, weekly(0.5)), doubt_anemometer(0.3, weekly(6))
    assert agreeing.shift_pct == pytest.approx(0.3, abs=0.05)
    assert agreeing.knock_probability < 0.05 < 0.95 < parted.knock_probability
    assert parted.shift_pct > 1.8


def test_the_methods_decide_which_views_join():
    methods = {"iec_binning": MethodResult(3, 0.2, True)}
    joined = Evidence.gather(methods, weekly(1, 2), 1.5, joins=True)
    assert {name: each.uplift_pct for name, each in joined.results.items()} == {
        "iec_binning": 1,
        "weekly_own_curve": 1,
    }
    alone = Evidence.gather(methods, weekly(1, 2), 1.5, joins=False)
    assert alone.results == {"iec_binning": MethodResult(3, np.hypot(0.2, 2), True)}
    assert alone.covariance[0, 0] == pytest.approx(joined.covariance[0, 0] + 2**2, abs=0.05)
