from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml

from bladewatch.simulation import (
    BladeInspection,
    BladeRepair,
    Economics,
    RainErosion,
    Scenario,
    simulate,
)

START = date(2020, 1, 1)


def _erosion(start=START, incubation_years=0.0, loss_pct_per_year=2.0):
    return RainErosion(
        "T01", start, incubation_years=incubation_years, loss_pct_per_year=loss_pct_per_year
    )


def _alone(days, *changes, **more):
    return simulate(Scenario(turbine_count=1, days=days, changes=changes, **more))


def _loss_pct(farm):
    return farm.truth.blade_loss.set_index("day")["loss_pct"]


@pytest.fixture(scope="module")
def worn():
    return _alone(6 * 365, _erosion(incubation_years=2, loss_pct_per_year=1.5))


def test_nothing_is_lost_until_the_incubation_ends_and_then_about_the_rate(worn):
    loss = _loss_pct(worn)
    assert (loss == 0).sum() / 365 == pytest.approx(2, abs=0.5)
    assert loss.is_monotonic_increasing
    assert loss.iloc[-1] == pytest.approx(4 * 1.5, rel=0.2)


def test_blades_wear_on_wet_days(worn):
    rain = worn.era5.set_index("valid_time")["tp"].resample("W").sum()
    growth = _loss_pct(worn).resample("W").last().diff()["2023":]
    assert growth.corr(rain) > 0.7


def test_the_truth_is_what_the_records_lose_and_most_is_lost_in_upper_region_2(worn):
    new = _alone(6 * 365).scada
    last_year = new["timestamp"] >= "2025-01-01"

    def lost_pct(low_ms, high_ms):
        rows = last_year & new["wind_speed_ms"].between(low_ms, high_ms)
        return 100 * (1 - worn.scada["power_kw"][rows].sum() / new["power_kw"][rows].sum())

    assert lost_pct(4, 11) == pytest.approx(_loss_pct(worn)["2025":].mean(), rel=0.07)
    assert lost_pct(8.5, 10) > 1.3 * lost_pct(5, 6.5)
    assert lost_pct(16, 25) < 0.1
    recorded_mwh = (new["power_kw"] - worn.scada["power_kw"]).sum() / 6000
    assert worn.truth.blade_loss["lost_mwh"].sum() == pytest.approx(recorded_mwh, rel=0.04)


def test_inspections_see_it(worn):
    grades = worn.maintenance["erosion_grade"].dropna()
    assert grades.iloc[0] <= 1
    assert grades.iloc[-1] >= 3


@pytest.mark.parametrize("share", [1, 0.5])
def test_a_repair_takes_its_share_of_the_loss_and_renews_as_much_of_the_incubation(share):
    repair = BladeRepair("T01", date(2020, 1, 10), repaired_share=share)
    loss = _loss_pct(_alone(800, _erosion(date(2016, 1, 1), incubation_years=1), repair))
    assert loss["2020-01-14"] == pytest.approx(6, rel=0.1)
    after = loss["2020-01-15":]
    # Power is not quite linear in the power coefficient.
    assert after.iloc[0] == pytest.approx((1 - share) * loss["2020-01-14"], rel=0.02)
    assert (after == after.iloc[0]).sum() / 365 == pytest.approx(share, abs=0.3)
    assert after.iloc[-1] > after.iloc[0] + 0.5


@pytest.mark.parametrize("site", ["default", "quiet"])
def test_a_longer_run_with_later_work_begins_as_the_shorter_one(site):
    earlier = [_erosion(date(2018, 1, 1)), BladeRepair("T01", date(2020, 2, 1), repaired_share=0.3)]
    short = Scenario(turbine_count=3, days=152, site=site, jumps_per_year=2, changes=earlier)
    cut = date(2020, 6, 1)
    later = [BladeRepair("T01", cut), BladeInspection("T02", cut)]
    farms = simulate(short), simulate(replace(short, days=400, changes=[*earlier, *later]))

    def before_cut(table, time):
        return table[table[time] < pd.Timestamp(cut)].reset_index(drop=True)

    times = {"scada": "timestamp", "mast": "timestamp", "era5": "valid_time"}
    for name, time in (times | {"maintenance": "started_at"}).items():
        tables = (before_cut(getattr(farm, name), time) for farm in farms)
        pd.testing.assert_frame_equal(*tables, check_exact=True)
    truths = (before_cut(farm.truth.blade_loss, "day") for farm in farms)
    pd.testing.assert_frame_equal(*truths, check_exact=True)


def test_a_further_inspection_logs_a_grade_and_stops_the_turbine_for_hours():
    farm = _alone(20, _erosion(date(2017, 1, 1)), BladeInspection("T01", date(2020, 1, 9)))
    (visit,) = farm.maintenance.query("category == 'blade_inspection'").itertuples()
    assert visit.started_at.date() == date(2020, 1, 9)
    assert visit.ended_at - visit.started_at < pd.Timedelta(hours=3)
    assert visit.erosion_grade >= 3


def test_prices_and_the_truth_are_written(tmp_path):
    costs = {"blade_repair": np.float64(15_000), "blade_inspection": 400}
    economics = Economics(currency="EUR", price_per_mwh=70, cost_per_turbine=costs)
    _alone(2, _erosion(), economics=economics).write(tmp_path)
    written = yaml.safe_load((tmp_path / "farm.yml").read_text())["economics"]
    assert written == {"currency": "EUR", "price_per_mwh": 70, "cost_per_turbine": costs}
    assert len(pd.read_csv(tmp_path / "truth" / "blade_loss.csv")) == 2


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: _erosion(incubation_years=-1), "incubation_years"),
        (lambda: _erosion(loss_pct_per_year=float("nan")), "loss_pct_per_year"),
        (lambda: Economics(price_per_mwh=0), "price_per_mwh"),
        (lambda: Economics(price_per_mwh=70, cost_per_turbine={"paint": 1}), "no maintenance"),
    ],
)
def test_impossible_values_are_refused(make, advice):
    with pytest.raises(ValueError, match=advice):
        make()
