"""A simulated farm whose faults are those of vanes, meters, single blades and the surroundings."""

import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest
from farms import build, build_only, write_farm

from bladewatch import simulation as sim

pytestmark = pytest.mark.slow

STARTS = {
    "T01": date(2020, 6, 10),
    "T02": date(2020, 10, 7),
    "T03": date(2020, 7, 8),
    "T04": date(2020, 8, 5),
    "T05": date(2020, 9, 9),
    "T06": date(2020, 8, 19),
    "T07": date(2020, 9, 23),
}
CHANGES = [
    sim.VaneError("T01", STARTS["T01"], error_deg=20),
    sim.MeterError("T02", STARTS["T02"], error_pct=-4),
    sim.VaneError("T05", STARTS["T05"], error_deg=-20),
    sim.ChangedSurroundings(
        "T06", STARTS["T06"], wind_loss_pct=15, direction_deg=230, half_width_deg=180
    ),
]
SCENARIO = sim.Scenario(
    seed=23, days=350, turbine_count=9, changes=CHANGES, mean_wind_speed_ms=9, site="quiet"
)
SETTINGS = """
timezone: UTC
settings: {study_logged_work: 0, trial_count: 0, reference_days: 120, min_curve_hours: 400%s}
"""


@pytest.fixture(scope="module")
def farm():
    return sim.simulate(SCENARIO)


@pytest.fixture(scope="module")
def built(tmp_path_factory, farm):
    scada = farm.scada.astype({"turbine_id": str})
    since = {n: (scada.turbine_id == n) & (scada.timestamp >= str(d)) for n, d in STARTS.items()}
    scada = scada.assign(
        pitch_a_deg=scada.pitch_deg + 0.1,
        pitch_b_deg=scada.pitch_deg + 1.5 * since["T03"],
        pitch_c_deg=scada.pitch_deg - 0.1,
        # T04's compass slips. T05's vane shows its error, and the export has no nacelle direction.
        wind_direction_deg=(scada.wind_direction_deg + 14 * since["T04"] - 20 * since["T05"]) % 360,
        nacelle_direction_deg=((scada.nacelle_direction_deg + 14 * since["T04"]) % 360).where(
            scada.turbine_id != "T05"
        ),
        vane_deg=scada.vane_deg - 20 * since["T05"],
    ).drop(columns=["pitch_deg", "pitch_std_deg"])
    top_kw = 0.98 * farm.turbines.rated_power_kw[0]
    scada["power_kw"] = np.where(since["T07"], scada.power_kw.clip(upper=top_kw), scada.power_kw)
    # So close together, the inner turbines have no free sector.
    places = farm.turbines[["latitude", "longitude"]]
    turbines = farm.turbines.assign(**(places.mean() + (places - places.mean()) / 4))
    files = {
        "turbines.csv": turbines,
        "scada/all.parquet": scada,
        "era5/all.parquet": farm.era5,
        "alarms/all.csv": farm.alarms,
        "curtailment/all.csv": farm.curtailment,
    }
    return build(write_farm(tmp_path_factory.mktemp("causes"), files, SETTINGS % ""))


def change_of(built, name):
    [change] = built.frame(f"from performance_changes where turbine_id = '{name}'").itertuples()
    assert abs(change.started_at.date() - STARTS[name]).days <= 14
    return change


def items_of(built, name):
    return built.rows(f"select kind, next_step from attention_items where turbine_id = '{name}'")


def jumps_of(built, name):
    return built.rows(f"from data_findings where turbine_id = '{name}' and kind = 'northing_step'")


@pytest.mark.parametrize("name", ["T01", "T05"])
def test_a_yaw_error_is_one_finding_with_its_angle_and_its_cost(built, farm, name):
    change = change_of(built, name)
    assert change.likely_cause == "yaw"
    assert abs(change.turned_at.date() - STARTS[name]).days <= 1
    assert change.turn_deg == pytest.approx(-20, abs=3)
    true_mwh = -farm.truth.changes.set_index("turbine_id").energy_change_mwh[name]
    assert change.lost_mwh == pytest.approx(true_mwh, rel=1 / 3)
    assert change.annual_loss_mwh > 0
    assert "such a yaw error costs about 1" in change.explanation
    [(kind, next_step)] = items_of(built, name)
    assert kind == "loss" and "vane" in next_step
    assert jumps_of(built, name) == []


def test_a_compass_that_jumps_with_no_loss_is_only_a_compass(built):
    assert len(jumps_of(built, "T04")) == 1
    assert built.rows("from performance_changes where turbine_id = 'T04'") == []


def test_a_meter_is_one_finding_and_loses_no_energy(built):
    change = change_of(built, "T02")
    assert change.likely_cause == "meter"
    assert pd.isna([change.change_pct, change.annual_loss_mwh, change.lost_mwh]).all()
    assert "changed by -4.0 % at full load" in change.explanation
    assert [kind for kind, _ in items_of(built, "T02")] == ["meter"]


def test_a_lower_top_alone_is_no_meter(built):
    change = change_of(built, "T07")
    assert (change.likely_cause, list(change.possible_causes)) == ("controller", ["rating"])
    assert [kind for kind, _ in items_of(built, "T07")] == ["rating"]


def test_one_blade_that_leaves_the_others_is_one_finding(built):
    change = change_of(built, "T03")
    assert list(change.possible_causes) == ["blade_pitch"]
    assert "1.4 degrees further apart" in change.explanation
    assert [kind for kind, _ in items_of(built, "T03")] == ["uneven_pitch"]
    assert built.rows("from controller_updates where is_certain") == []


def test_less_wind_is_put_down_to_the_surroundings(built):
    change = change_of(built, "T06")
    assert change.likely_cause == "surroundings" and pd.isna(change.annual_loss_mwh)


def test_the_published_chart_drops_the_sector_filter_where_it_must_or_is_told_to(built, tmp_path):
    query = """
        select turbine_id, bool_and(uses_free_sectors) as is_filtered, sum(record_count) as records
        from ewma_charts where signal = 'power' group by all order by all
    """
    usual = built.frame(query)
    assert len(usual) == 9 and 0 < usual.is_filtered.sum() < 9
    root = shutil.copytree(built.root, tmp_path / "farm")
    (root / "farm.yml").write_text(SETTINGS % ", ewma_free_sectors_only: 0")
    unfiltered = build_only(root, "ewma_charts").frame(query)
    assert not unfiltered.is_filtered.any()
    assert list(unfiltered.records > usual.records) == list(usual.is_filtered)
