from dataclasses import replace
from datetime import date

import pandas as pd
import pytest
import yaml
from farms import Landing

from bladewatch.simulation import (
    ControllerUpdate,
    Scenario,
    Study,
    ToggledControllerUpdate,
    simulate,
)

FIRST, LAST, END = date(2020, 1, 3), date(2020, 1, 12), date(2020, 1, 13)
UPDATE = ToggledControllerUpdate("T01", FIRST, end=END)
STUDY = Study("s", test=["T01"], toggle=(FIRST, LAST))
PLAIN = Scenario(turbine_count=2, days=14)
LASTING = ControllerUpdate("T01", FIRST, end=END, logged_as=None)


def toggling(**options):
    return simulate(replace(PLAIN, changes=[replace(UPDATE, **options)], studies=[STUDY]))


def scheduled(scada):
    """1 for on, 0 for off, and NaN elsewhere."""
    minutes = (scada.timestamp - pd.Timestamp(FIRST)).dt.total_seconds() / 60
    is_toggled = (scada.turbine_id == "T01") & minutes.between(0, 10 * 1440 - 10)
    return (1 - minutes // 50 % 2).where(is_toggled)


def test_on_is_the_updated_turbine_and_all_else_is_untouched():
    farm, off, on = toggling(), simulate(PLAIN), simulate(replace(PLAIN, changes=[LASTING]))
    is_on = scheduled(farm.scada) == 1
    assert not on.scada.power_kw[is_on].equals(off.scada.power_kw[is_on])
    assert farm.scada.power_kw.equals(on.scada.power_kw.where(is_on, off.scada.power_kw))
    assert list(farm.scada) == list(off.scada)
    for name in ("alarms", "maintenance", "mast"):
        pd.testing.assert_frame_equal(getattr(farm, name), getattr(off, name))


def test_the_truth_is_what_leaving_it_on_would_gain():
    truth = toggling().truth
    [whole_pct] = simulate(replace(PLAIN, changes=[LASTING])).truth.changes.energy_change_pct
    assert whole_pct > 0.3
    for found in (*truth.studies.uplift_pct, *truth.study_turbines.uplift_pct):
        assert found == pytest.approx(whole_pct, abs=2e-4)
    assert truth.changes.energy_change_pct[0] == pytest.approx(whole_pct / 2, rel=0.15)
    with pytest.raises(ValueError, match="no update was toggled on every day"):
        truth.uplift_pct(replace(STUDY, toggle=(FIRST, END)))


@pytest.mark.parametrize(
    ("given_as", "key", "logged"),
    [
        ("schedule", {"minutes": 50}, 0),
        ("log", {"source": "log"}, 288),
        ("scada", {"source": "scada"}, 0),
    ],
)
def test_the_state_is_written_in_one_way(tmp_path, given_as, key, logged):
    farm = toggling(given_as=given_as)
    farm.write(tmp_path)
    [study] = yaml.safe_load((tmp_path / "farm.yml").read_text())["studies"]
    assert study == {"id": "s", "test": ["T01"], "toggle": {"from": FIRST, "to": LAST} | key}
    edges = pd.date_range(FIRST, END, freq="50min")
    assert Landing(tmp_path).rows("turbine_id, started_at, ended_at, toggle_state", "toggles") == [
        ("T01", edges[n], edges[n + 1], 1 - n % 2) for n in range(logged)
    ]
    assert ("toggle_state" in farm.scada) == (given_as == "scada")
    if given_as == "scada":
        recorded = farm.scada.dropna(subset="power_kw")
        assert recorded.toggle_state.equals(scheduled(recorded))


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: replace(UPDATE, minutes=45), "multiple of 10"),
        (lambda: replace(UPDATE, given_as="email"), "schedule, log or scada"),
        (lambda: replace(STUDY, before=(FIRST, FIRST)), "give only test and controls"),
        (lambda: replace(PLAIN, studies=[STUDY]), "needs one ToggledControllerUpdate"),
        (lambda: toggling(end=LAST), "lasting from 2020-01-03 to 2020-01-12"),
        (lambda: toggling(start=date(2020, 1, 2)), "which begin on 2020-01-03"),
    ],
)
def test_a_toggle_that_cannot_be_written_is_refused(make, advice):
    with pytest.raises(ValueError, match=advice):
        make()
