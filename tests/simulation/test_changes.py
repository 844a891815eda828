"""Each change against the same turbine left alone, in the same weather."""

from dataclasses import replace
from datetime import date
from functools import cache

import pandas as pd
import pytest

from bladewatch.simulation import (
    AnemometerShift,
    BladeRepair,
    ControllerUpdate,
    ElectricalLoss,
    Erosion,
    GearboxLoss,
    Scenario,
    Study,
    VortexGenerators,
    simulate,
)

START = date(2020, 1, 1)
FEBRUARY, MARCH = date(2020, 2, 1), date(2020, 3, 1)
SCENARIO = Scenario(turbine_count=2, days=91)


@cache
def farm(*changes, controller="torque"):
    return simulate(replace(SCENARIO, changes=changes, controller=controller))


def records(simulated, turbine_id="T01"):
    return simulated.scada.query("turbine_id == @turbine_id").set_index("timestamp").dropna()


def movement(change, controller="torque"):
    """Percent at part load; degrees of pitch at full load; kelvin of oil at equal power."""
    old = records(farm(controller=controller))
    new = records(farm(change, controller=controller))
    normal = (old["power_setpoint_kw"] == 2000) & (old["power_min_kw"] > 0)
    part, full = normal & old["power_kw"].between(300, 700), normal & (old["power_min_kw"] > 1950)

    def percent(name, rows=part):
        return 100 * (new.loc[rows, name].sum() / old.loc[rows, name].sum() - 1)

    def at_equal_power(name):
        means = [
            each[normal].groupby(each["power_kw"] // 20)[name].mean().loc[20:36]
            for each in (new, old)
        ]
        return (means[0] - means[1]).mean()

    return pd.Series(
        {
            "power": percent("power_kw"),
            "full_power": percent("power_kw", full),
            "speed": percent("rotor_speed_rpm"),
            "wind": percent("wind_speed_ms"),
            "pitch": (new["pitch_deg"] - old["pitch_deg"])[full].mean(),
            "fine_pitch": (new["pitch_deg"] - old["pitch_deg"])[part].median(),
            "oil": at_equal_power("gearbox_oil_temperature_c"),
            "speed_at_power": at_equal_power("generator_speed_rpm"),
        }
    )


def test_erosion_lowers_power_and_speed_and_pitches_less():
    moved = movement(Erosion("T01", START, loss_pct=5))
    assert moved.power == pytest.approx(-5, abs=0.6)
    assert moved.speed < -1
    assert moved.pitch < -0.1
    assert moved.full_power == pytest.approx(0, abs=0.05)
    assert moved.wind == 0
    assert abs(moved.oil) < 0.5


def test_a_gearbox_loss_looks_like_erosion_but_runs_hotter():
    gearbox = movement(GearboxLoss("T01", START, loss_pct=5))
    erosion = movement(Erosion("T01", START, loss_pct=5))
    alike = ["power", "speed", "pitch", "wind"]
    assert gearbox[alike].to_list() == pytest.approx(erosion[alike].to_list(), abs=0.01)
    assert gearbox.oil > 3


def test_an_electrical_loss_leaves_the_rotor_alone_at_part_load():
    moved = movement(ElectricalLoss("T01", START, loss_pct=3))
    assert moved.power == pytest.approx(-3, abs=0.15)
    assert moved.speed == 0
    assert moved.wind == 0


def test_vortex_generators_raise_power_and_shift_the_anemometer():
    moved = movement(VortexGenerators("T01", START, work_days=0, anemometer_shift_pct=-2))
    assert moved.power == pytest.approx(3, abs=0.4)
    assert moved.wind == pytest.approx(-2, abs=0.01)
    assert moved.pitch > 0


def test_a_controller_update_reshapes_the_schedules():
    moved = movement(ControllerUpdate("T01", START))
    assert moved.fine_pitch == pytest.approx(-1, abs=0.02)
    assert moved.speed_at_power > 30
    assert moved.power > 0


def test_an_anemometer_shift_costs_energy_only_when_the_controller_uses_it():
    shift = AnemometerShift("T01", START, shift_pct=-5)
    plain = movement(shift)
    assert plain.wind == pytest.approx(-5, abs=0.01)
    assert plain.drop("wind").abs().max() == 0
    steered = movement(shift, "anemometer")
    assert steered.speed < -2
    assert steered.power < 0


def test_erosion_moves_the_speed_power_curve_only_when_the_controller_uses_the_anemometer():
    erosion = Erosion("T01", START, loss_pct=6)
    assert abs(movement(erosion).speed_at_power) < 2
    assert movement(erosion, "anemometer").speed_at_power > 12


def test_planting_leaves_everything_else_as_it_was():
    healthy, changed = farm(), farm(Erosion("T01", FEBRUARY, loss_pct=5))
    for name in ("era5", "mast", "alarms", "curtailment"):
        pd.testing.assert_frame_equal(getattr(healthy, name), getattr(changed, name))
    pd.testing.assert_frame_equal(records(healthy, "T02"), records(changed, "T02"))
    pd.testing.assert_frame_equal(records(healthy)[:"2020-01-31"], records(changed)[:"2020-01-31"])
    assert records(healthy)["wind_speed_ms"].equals(records(changed)["wind_speed_ms"])


def test_a_ramp_grows_evenly_and_an_end_undoes_it():
    drift = AnemometerShift("T01", START, shift_pct=6, ramp_days=30, end=MARCH)
    changed = farm(drift)
    days = [records(each)["wind_speed_ms"].resample("D").sum() for each in (changed, farm())]
    shift_pct = 100 * (days[0] / days[1] - 1)
    seen = shift_pct[["2020-01-10", "2020-01-20", "2020-02-29", "2020-03-01"]]
    assert seen.to_list() == pytest.approx([1.9, 3.9, 6, 0], abs=0.1)
    (fixed,) = changed.maintenance.query("category == 'wind_sensor_replacement'")["ended_at"]
    assert fixed.date() == date(2020, 2, 29)


@pytest.mark.parametrize("share", [1.0, 0.5])
def test_a_repair_removes_its_share_of_the_erosion(share):
    repair = BladeRepair("T01", FEBRUARY, repaired_share=share)
    repaired = farm(repair, Erosion("T01", START, loss_pct=6))
    remaining = farm(Erosion("T01", START, loss_pct=6 * (1 - share)))
    power_kw = [records(each)["power_kw"]["2020-02-06":] for each in (repaired, remaining)]
    pd.testing.assert_series_equal(*power_kw, atol=0.011)


def test_work_is_logged_on_its_days_billed_later_or_left_out():
    def entries(**how):
        simulated = farm(VortexGenerators("T01", date(2020, 1, 6), **how))
        stops = simulated.alarms.query("turbine_id == 'T01' and code == 10")["started_at"]
        assert {f"2020-01-0{day}" for day in (6, 7, 8)} <= set(stops.dt.strftime("%Y-%m-%d"))
        return simulated.maintenance.query("category == 'blade_enhancement'")

    field, billed = entries().iloc[0], entries(date_source="billing").iloc[0]
    assert (field.started_at.day, field.ended_at.day, field.date_source) == (6, 8, "field")
    assert billed.started_at > pd.Timestamp("2020-01-22")
    assert pd.isna(billed.ended_at)
    assert entries(logged_as=None).empty


def test_inspections_grade_the_erosion():
    changes = [Erosion("T01", START, loss_pct=6)]
    log = simulate(Scenario(turbine_count=2, days=366, changes=changes)).maintenance
    grades = log.dropna(subset="erosion_grade").set_index("turbine_id")["erosion_grade"]
    assert grades["T01"] >= 3
    assert grades["T02"] <= 1


def test_the_truth_is_what_the_meters_of_two_runs_differ_by():
    changed = farm(Erosion("T01", FEBRUARY, loss_pct=5))
    old, new = records(farm())["2020-02-01":], records(changed)["2020-02-01":]
    normal = (old["power_setpoint_kw"] == 2000) & (old["power_min_kw"] > -20)
    metered_pct = 100 * (new["power_kw"][normal].sum() / old["power_kw"][normal].sum() - 1)
    study = Study("s", ["T01"], [], (START, date(2020, 1, 31)), (FEBRUARY, date(2020, 3, 31)))
    assert changed.truth.uplift_pct(study) == pytest.approx(metered_pct, abs=0.05)
    assert changed.truth.changes["energy_change_pct"].item() == pytest.approx(metered_pct, abs=0.05)
    unchanged_kwh = changed.truth.daily_energy["unchanged_energy_kwh"]
    assert unchanged_kwh.to_list() == farm().truth.daily_energy["energy_kwh"].to_list()


def test_each_change_is_judged_with_the_others_in_place():
    changes = Erosion("T01", START, loss_pct=6), BladeRepair("T01", FEBRUARY)
    erosion, repair = farm(*changes).truth.changes.itertuples()
    assert erosion.ended_at == repair.started_at == pd.Timestamp("2020-02-06")
    assert -6 < erosion.energy_change_pct < -2
    assert 2 < repair.energy_change_pct < 6.5
    assert farm(changes[1]).truth.changes["energy_change_mwh"].item() == 0


def test_changes_may_lie_outside_the_simulated_days():
    early = farm(Erosion("T01", date(2018, 1, 1), loss_pct=5, ramp_days=100))
    assert records(early).equals(records(farm(Erosion("T01", START, loss_pct=5))))
    assert records(farm(BladeRepair("T01", date(2030, 1, 1)))).equals(records(farm()))


def test_erosion_repaired_before_the_first_day_is_gone():
    history = farm(
        Erosion("T01", date(2018, 1, 1), loss_pct=5), BladeRepair("T01", date(2019, 1, 1))
    )
    assert records(history).equals(records(farm()))


def test_erosion_that_is_still_growing_goes_on_after_an_earlier_repair():
    history = farm(
        Erosion("T01", date(2019, 10, 3), loss_pct=10, ramp_days=200),
        BladeRepair("T01", date(2019, 12, 2), work_days=0),
    )
    regrown = farm(Erosion("T01", date(2019, 12, 2), loss_pct=7, ramp_days=140))
    pd.testing.assert_series_equal(
        records(history)["power_kw"], records(regrown)["power_kw"], atol=0.1
    )


def test_the_truth_refuses_days_that_were_not_simulated():
    with pytest.raises(ValueError, match="T01 was not simulated from 2019"):
        farm().truth.uplift_pct(Study("s", work={"T01": (FEBRUARY, FEBRUARY)}))
