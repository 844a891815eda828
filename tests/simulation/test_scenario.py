from datetime import date

import pytest

from bladewatch.simulation import (
    BladeRepair,
    ChangedSurroundings,
    Erosion,
    Scenario,
    Study,
    VaneError,
    default_scenario,
)

DAY = date(2021, 6, 1)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Scenario(days=0), "start at 1"),
        (lambda: Scenario(seed=-1), "seed"),
        (lambda: Scenario(site="calm"), "default or quiet"),
        (lambda: Scenario(jumps_per_year=-1), "jumps_per_year"),
        (lambda: Scenario(terrain_pct=40), "terrain_pct"),
        (lambda: Scenario(correlation_km=0), "correlation_km"),
        (lambda: VaneError("T01", DAY, error_deg=90), "between -30 and 30"),
        (lambda: ChangedSurroundings("T01", DAY, wind_loss_pct=5, direction_deg=400), "0 and 360"),
        (lambda: Scenario(distant_count=9), "distant_count"),
        (lambda: Study("s", work={"T01": (DAY, DAY)}, cost_per_turbine=-1), "cost_per_turbine"),
        (lambda: Scenario(controller="pid"), "torque or anemometer"),
        (lambda: Scenario(turbulence_intensity=12), "up to 0.3"),
        (lambda: Scenario(wind_factor_by_year={2020: 0}), "positive"),
        (lambda: Scenario(changes=[BladeRepair("T09", DAY)]), "names T09; the farm has T01 to T08"),
        (lambda: Scenario(days=10, one_hertz=(DAY, DAY)), "runs 2020-01-01 to 2020-01-10"),
        (lambda: Scenario(days=600, studies=[Study("s", work={"T01": (DAY, DAY)})]), "s needs"),
        (lambda: Scenario(studies=[Study("s", work={"T01": (DAY, DAY)})] * 2), "id of its own"),
        (lambda: Study("s", test=["T01"]), "give either"),
        (lambda: Study("s", test=["T01"], work={"T01": (DAY, DAY)}), "give either"),
        (lambda: Study("s", work={"T01": (DAY, date(2021, 5, 1))}), "ends before it starts"),
        (lambda: Erosion("T01", DAY, loss_pct=-1), "cannot be negative"),
        (lambda: Erosion("T01", DAY, loss_pct=float("nan")), "between -50 and 50"),
        (lambda: Erosion("T01", DAY, loss_pct=1, end=DAY), "end must be after"),
        (lambda: BladeRepair("T01", DAY, logged_as="repair"), "no maintenance category"),
    ],
)
def test_mistakes_are_named(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_windows_lie_on_either_side_of_the_work():
    study = Study("s", work={"T01": (DAY, date(2021, 6, 3))}, window_days=10)
    before, after = (date(2021, 5, 22), date(2021, 5, 31)), (date(2021, 6, 4), date(2021, 6, 13))
    assert study.windows == {"T01": (before, after)}


def test_the_default_studies_have_healthy_controls_and_one_change_at_most():
    scenario = default_scenario()
    changed = {change.turbine_id for change in scenario.changes}
    for study in scenario.studies:
        assert changed.isdisjoint(study.controls)
        for turbine_id, ((first, _), (_, last)) in study.windows.items():
            own = [c for c in scenario.changes if c.turbine_id == turbine_id]
            assert sum(first <= c.start <= last for c in own) == (study.id != "no-change")
