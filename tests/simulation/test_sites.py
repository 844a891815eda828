"""The quiet site, rough terrain, wind over distance, and what is wrong with no work done."""

import math
import runpy
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest
from farms import REPOSITORY, shared_data

from bladewatch.simulation import (
    BladeRepair,
    ChangedSurroundings,
    Erosion,
    MeterError,
    Scenario,
    Study,
    VaneError,
    simulate,
)

BENCHMARK = runpy.run_path(str(REPOSITORY / "benchmarks/records/simulator_noise.py"))
MARCH = date(2020, 3, 1)
STUDY = Study("s", work={"T01": (date(2020, 2, 29),) * 2}, window_days=59)
SCENARIO = Scenario(turbine_count=2, days=121)


@cache
def farm(*changes, **options):
    return simulate(replace(SCENARIO, changes=changes, **options))


def records(simulated, turbine_id="T01", since="2020-03-10"):
    rows = simulated.scada.query("turbine_id == @turbine_id and timestamp >= @since")
    return rows.set_index("timestamp").dropna()


def moved_pct(simulated, column, rows):
    return 100 * (records(simulated)[column][rows].sum() / records(farm())[column][rows].sum() - 1)


def between(column, low, high):
    return records(farm())[column].between(low, high)


def test_the_default_site_is_as_it_was_released():
    sums = farm().scada[["power_kw", "wind_speed_ms", "nacelle_direction_deg"]].sum()
    assert sums.tolist() == pytest.approx([31471582.95, 298519.36, 7779469.81], rel=1e-7)
    assert farm().truth.jumps.empty


def test_a_meter_errs_at_every_load_and_changes_no_energy():
    wrong = farm(MeterError("T01", MARCH, error_pct=4))
    for low, high in ((200, 800), (1990, 2020)):
        rows = between("power_kw", low, high)
        for column in ("power_kw", "power_max_kw"):
            assert moved_pct(wrong, column, rows) == pytest.approx(4, abs=0.02)
    assert records(wrong)["pitch_deg"].equals(records(farm())["pitch_deg"])
    assert wrong.truth.uplift_pct(STUDY) == 0


def test_samples_vary_as_much_more_as_the_meter_reads():
    day = (MARCH, MARCH)
    right = farm(one_hertz=day).one_hertz_samples("T01")
    wrong = farm(MeterError("T01", MARCH, error_pct=20), one_hertz=day).one_hertz_samples("T01")
    ratio = wrong["power_kw"].diff().abs().median() / right["power_kw"].diff().abs().median()
    assert ratio == pytest.approx(1.2, abs=0.01)


def test_a_vane_error_turns_the_nacelle_unseen_and_loses_energy():
    old, turned = records(farm()), farm(VaneError("T01", MARCH, error_deg=15))
    turn_deg = (old["nacelle_direction_deg"] - records(turned)["nacelle_direction_deg"]) % 360
    assert turn_deg.between(14.98, 15.02).all()
    assert records(turned)["vane_deg"].equals(old["vane_deg"])
    # The cosine squared gives 6.7 % if the vane was true before, and 11 % if it was 5 degrees out.
    assert -11 < moved_pct(turned, "power_kw", between("power_kw", 300, 900)) < -5
    assert moved_pct(turned, "wind_speed_ms", old.index) == pytest.approx(0, abs=0.001)
    assert turned.truth.uplift_pct(STUDY) < -3


def test_changed_surroundings_take_wind_in_their_sector_and_are_no_uplift():
    built = ChangedSurroundings("T01", MARCH, wind_loss_pct=7, direction_deg=350, half_width_deg=60)
    behind = between("wind_direction_deg", 345, 355)
    assert moved_pct(farm(built), "wind_speed_ms", behind) == pytest.approx(-7, abs=0.3)
    assert moved_pct(farm(built), "wind_speed_ms", between("wind_direction_deg", 5, 15)) < -4
    assert moved_pct(farm(built), "power_kw", between("wind_direction_deg", 70, 270)) == 0
    assert farm(built).truth.changes["energy_change_pct"].item() < -0.1
    assert farm(built).truth.uplift_pct(STUDY) == 0
    erosion = Erosion("T01", MARCH, loss_pct=4)
    alone = farm(erosion).truth.uplift_pct(STUDY)
    assert farm(built, erosion).truth.uplift_pct(STUDY) == pytest.approx(alone, abs=0.1)


def test_a_repair_can_shift_the_anemometer():
    repaired = farm(BladeRepair("T01", MARCH, anemometer_shift_pct=0.4))
    windy = between("wind_speed_ms", 4, 30)
    assert moved_pct(repaired, "wind_speed_ms", windy) == pytest.approx(0.4, abs=0.01)
    assert repaired.truth.uplift_pct(STUDY) == 0


def test_the_truth_lists_the_jumps_that_the_records_show(tmp_path):
    jumpy = farm(jumps_per_year=30)
    jumps = jumpy.truth.jumps.query("turbine_id == 'T01'")
    since = str(jumps["started_at"].max())
    old, new = records(farm(), since=since), records(jumpy, since=since)
    sizes = jumps.groupby("sensor")["size"]
    gains = sizes.agg(lambda each: (1 + each / 100).prod())
    assert new["wind_speed_ms"].sum() / old["wind_speed_ms"].sum() == pytest.approx(
        gains["anemometer"], abs=1e-4
    )
    turn_deg = (old["nacelle_direction_deg"] - new["nacelle_direction_deg"]).median()
    assert turn_deg == pytest.approx(sizes.sum()["vane"], abs=0.02)
    assert jumpy.maintenance.equals(farm().maintenance)
    jumpy.write(tmp_path)
    assert len(pd.read_csv(tmp_path / "truth" / "jumps.csv")) == len(jumpy.truth.jumps)


def test_jumps_are_no_part_of_a_studys_uplift():
    energy_kwh = [
        each.truth.daily_energy["energy_kwh"] for each in (farm(), farm(jumps_per_year=30))
    ]
    assert abs(energy_kwh[1].sum() / energy_kwh[0].sum() - 1) > 0.001
    assert farm(jumps_per_year=30).truth.uplift_pct(STUDY) == 0
    erosion = Erosion("T01", MARCH, loss_pct=4)
    alone = farm(erosion).truth.uplift_pct(STUDY)
    assert farm(erosion, jumps_per_year=30).truth.uplift_pct(STUDY) == pytest.approx(alone, abs=0.2)


def test_rough_terrain_changes_the_wind_by_direction():
    old, new = records(farm(), since="2020"), records(farm(terrain_pct=4), since="2020")
    change_pct = 100 * (new["wind_speed_ms"] / old["wind_speed_ms"] - 1)[old["wind_speed_ms"] > 5]
    by_sector = change_pct.groupby(old["wind_direction_deg"] // 5).mean()
    # The anemometer adds three tenths, and the vane's scatter blurs the pattern.
    assert by_sector.std() == pytest.approx(4 * 1.3, abs=0.7)


def test_wind_is_the_less_alike_the_further_apart():
    def scatter_ms(km):
        scada = farm(turbine_count=4, correlation_km=km).scada
        wind = scada.pivot(index="timestamp", columns="turbine_id", values="wind_speed_ms")
        return np.array([(wind["T01"] - wind[other]).var() for other in ("T02", "T04")])

    near, far = scatter_ms(5) - scatter_ms(math.inf)
    assert near > 0.03
    # At 430 and 1,260 m.
    assert far / near == pytest.approx(math.expm1(-1.26 / 5) / math.expm1(-0.43 / 5), rel=0.25)


@pytest.mark.slow
def test_the_quiet_site_is_as_quiet_as_kelmarsh():
    real = BENCHMARK["weekly_noise"](BENCHMARK["kelmarsh_records"](shared_data("kelmarsh_2020")))
    assert real["own_curve_quarterly_pct"] == pytest.approx(0.7, abs=0.05)
    quiet = Scenario(site="quiet", turbine_count=3, days=366)
    farms = (simulate(replace(quiet, seed=seed)) for seed in range(2000, 2007))
    found = pd.DataFrame(
        BENCHMARK["weekly_noise"](BENCHMARK["simulated_records"](f)) for f in farms
    )
    assert found.median().to_dict() == pytest.approx(real, rel=0.25)
