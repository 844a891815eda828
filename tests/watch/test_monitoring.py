"""A simulated farm in which each turbine but three has one large fault."""

import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest
from farms import build, build_only, write_farm

from bladewatch import simulation as sim

pytestmark = pytest.mark.slow

FAULTS = {
    "aerodynamic": sim.Erosion("T01", date(2021, 2, 3), loss_pct=12),
    "gearbox": sim.GearboxLoss("T02", date(2021, 3, 10), loss_pct=6, end=date(2021, 10, 6)),
    "electrical": sim.ElectricalLoss("T03", date(2021, 11, 10), loss_pct=4),
    "controller": sim.ControllerUpdate("T04", date(2021, 4, 14), logged_as=None),
    "anemometer": sim.AnemometerShift("T05", date(2021, 12, 1), shift_pct=5),
}
SCENARIO = sim.Scenario(seed=20, days=830, changes=list(FAULTS.values()))
CONFIG = "timezone: UTC\nsettings: {study_logged_work: 0, trial_count: 0}\n"


@pytest.fixture(scope="module")
def farm():
    return sim.simulate(SCENARIO)


def written(root, farm, scada, config=CONFIG):
    scada, is_early = scada.astype({"turbine_id": str}), scada.timestamp < "2021-05-12 13:00"
    files = {
        "turbines.csv": farm.turbines,
        "scada/early.parquet": scada[is_early],
        "scada/late.parquet": scada[~is_early],
        "era5/all.parquet": farm.era5,
        "alarms/all.csv": farm.alarms[farm.alarms.turbine_id.isin(scada.turbine_id.unique())],
        "maintenance/all.csv": farm.maintenance,
    }
    return write_farm(root, files, config)


@pytest.fixture(scope="module")
def built(tmp_path_factory, farm):
    return build(written(tmp_path_factory.mktemp("watched"), farm, farm.scada))


@pytest.fixture(scope="module")
def changes(built):
    """The change that was found nearest to each fault."""
    rows = built.frame("from performance_changes")
    return {
        cause: own.loc[(own.started_at - pd.Timestamp(fault.start)).abs().idxmin()]
        for cause, fault in FAULTS.items()
        for own in [rows[rows.turbine_id == fault.turbine_id]]
    }


@pytest.mark.parametrize("cause", FAULTS)
def test_each_fault_is_found_dated_and_named(changes, cause):
    change, start = changes[cause], pd.Timestamp(FAULTS[cause].start)
    assert abs(change.started_at - start) <= pd.Timedelta(days=14)
    assert start < change.detected_at < start + pd.Timedelta(days=45)
    assert list(change.possible_causes) == [cause]
    assert change.likely_cause == ("drivetrain" if cause in ("gearbox", "electrical") else cause)
    assert change["shape"] == ("excursion" if cause == "gearbox" else "step")


@pytest.mark.parametrize("cause", ["aerodynamic", "gearbox", "electrical"])
def test_the_energy_lost_is_the_planted_one(farm, changes, cause):
    change, truth = changes[cause], farm.truth.changes.set_index("turbine_id")
    true_mwh = -truth.energy_change_mwh[change.turbine_id]
    margin = (change.upper_pct - change.lower_pct) / abs(change.change_pct)
    assert change.lost_mwh == pytest.approx(true_mwh, rel=margin)
    assert change.annual_loss_lower_mwh < change.annual_loss_mwh < change.annual_loss_upper_mwh


def test_a_repair_ends_the_change_and_is_no_gain(built, changes):
    assert abs(changes["gearbox"].ended_at - pd.Timestamp(2021, 10, 6)) <= pd.Timedelta(days=7)
    assert built.rows("from performance_changes where turbine_id = 'T02' and change_pct > 0") == []


def test_an_anemometer_loses_no_energy_and_the_evidence_shows_why(built, changes):
    assert changes["anemometer"][["change_pct", "annual_loss_mwh", "lost_mwh"]].isna().all()
    moved = built.frame("from change_evidence where turbine_id = 'T05' and has_moved")
    assert {"power", "rotor_speed", "pitch"} <= set(moved.signal)
    assert "neighbour_power" not in set(moved.signal)
    assert "T05: step, anemometer" in built.output


def test_only_the_eroded_turbine_is_worth_a_repair(built):
    ranked = built.frame("from repair_priorities order by priority")
    assert (ranked.turbine_id[0], ranked.is_loss[0]) == ("T01", True)
    assert ranked.lower_pct[0] < -12 < ranked.upper_pct[0]
    assert not ranked.is_loss[ranked.turbine_id.isin(["T03", "T05"])].any()
    farm = built.frame("from farm_degradation")
    assert list(farm.measured_against) == ["anemometers", "era5"]
    assert (farm.lower_pct_per_year < 0).all() and (farm.upper_pct_per_year > 0).all()


def test_the_plan_sends_no_crew_to_a_fault_that_is_not_the_blades(built):
    plan = built.frame("from blade_plan order by priority")
    assert plan.turbine_id[0] == "T01"
    assert list(plan.turbine_id[plan.action == "repair"]) == ["T01"]
    assert plan.repair_value.isna().all()


def test_an_earlier_build_would_have_raised_the_same_alarms(tmp_path, built):
    """That no record depends on a later month is tested in test_preparation.py."""
    root = shutil.copytree(built.root, tmp_path / "farm")
    (root / "scada" / "late.parquet").unlink()
    query = "from control_charts where week_start < '2021-05-10' order by all"
    early, late = build_only(root, "control_charts").frame(query), built.frame(query)
    assert early.alarm_signal.count() >= 3
    pd.testing.assert_frame_equal(early, late, atol=0.1)


def test_the_published_residuals_are_those_of_the_thesis(built):
    """Each record is moved along the curve to its bin's centre, and normalised there."""
    rows = built.frame(
        """
        select interval_start, normalised_wind_speed_ms as x, turbulence_normalised_power_kw as y
        from turbine_records where turbine_id = 'T01' and exclusion_reason is null
            and not (is_disturbed_sector or is_yaw_misaligned or is_outlier)
        order by interval_start
        """
    ).set_index("interval_start")
    rows["centre"] = np.floor(2 * rows.x + 0.5) / 2
    means = rows[:"2020-12-27"].groupby("centre").mean()
    slope = (means.y[7.5] - means.y[6.5]) / (means.x[7.5] - means.x[6.5])
    moved = (rows.y - slope * (rows.x - 7))[rows.centre == 7]
    reference = moved[:"2020-12-27"]
    averages = ((moved - reference.mean()) / reference.std()).rolling("30D").mean()
    chart = built.frame(
        "from ewma_bin_charts where turbine_id = 'T01' and signal = 'power' and bin_ms = 7"
    )
    assert chart.ewma.iloc[-1] == pytest.approx(averages.ewm(alpha=0.3).mean().iloc[-1])
    warm = averages[moved.index[0] + pd.Timedelta(days=30) : "2020-12-27"]
    assert chart.control_limit[0] == pytest.approx(3 * warm.std() * np.sqrt(0.3 / 1.7))


def test_the_published_chart_sees_the_erosion_at_the_inspection(built):
    states = built.rows(
        "select signal, state from inspection_states "
        "where turbine_id = 'T01' and year(inspected_at) = 2021"
    )
    assert dict(states) == {"power": "under", "rotor_speed": "under", "pitch": "under"}


@pytest.fixture(scope="module")
def lone(tmp_path_factory, farm):
    """T05 alone with few signals, and T06 for its last months."""
    scada = farm.scada.query("turbine_id == 'T05' or (turbine_id == 'T06' and timestamp > '2022')")
    scada = scada[["turbine_id", "timestamp", "power_kw", "wind_speed_ms"]]
    config = CONFIG + "verify_charts: [t05]\n"
    root = written(tmp_path_factory.mktemp("lone"), farm, scada, config)
    return build_only(
        root, "performance_changes", "repair_priorities", "turbine_watches", "ewma_verification"
    )


def test_a_lone_turbine_cannot_clear_its_anemometer(built, lone):
    [(cause, possible, energy, upper)] = lone.rows(
        "select likely_cause, possible_causes, annual_loss_mwh, upper_pct from performance_changes"
    )
    assert (cause, energy, upper) == ("undetermined", None, 0)
    assert {"anemometer", "aerodynamic"} <= set(possible)
    assert lone.rows("select is_loss, recoverable_lower_mwh from repair_priorities") == [(None, 0)]
    query = "select detectable_pct from turbine_watches where turbine_id = 'T05'"
    assert lone.rows(query) > built.rows(query)


def test_a_turbine_without_a_chart_says_why(lone):
    reasons = dict(lone.rows("select turbine_id, reason from turbine_watches"))
    assert reasons["T05"] is None
    assert "reference period lasts until 2022-12-26" in reasons["T06"]
    assert "no records" in reasons["T01"]


def test_the_verification_runs_where_it_is_asked_for(built, lone):
    assert built.rows("from ewma_verification") == []
    rates = dict(
        lone.rows(
            "select noise_model, false_positive_pct from ewma_verification "
            "where shape = 'none' and ewma_lambda = 0.3"
        )
    )
    assert rates["white"] < 1 < min(rates["fourier"], rates["blocks"])


def test_only_the_controllers_shift_is_an_update(built):
    [(name, week, is_logged)] = built.rows(
        "select turbine_id, week_start, is_logged from controller_updates where is_certain"
    )
    assert (name, is_logged) == ("T04", False)
    assert abs(week.date() - FAULTS["controller"].start).days <= 14
