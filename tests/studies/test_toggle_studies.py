"""Toggles planted in copies of a turbine of Kelmarsh, over the autumn's change of the clock."""

import numpy as np
import pandas as pd
import pytest
import yaml
from farms import bladewatch, build, kelmarsh_records, write_farm

pytestmark = pytest.mark.slow

RATED_KW, FIRST, LAST = 2050, "2020-09-01", "2020-11-29"
TIMES = pd.date_range(FIRST, f"{LAST} 23:50", freq="10min")
DATES = {"from": FIRST, "to": LAST}
SCHEDULE = DATES | {"minutes": 50}
CONTROLS = ["K3", "K6"]


def is_on(rows):
    turns = (rows.timestamp - TIMES[0]) // pd.Timedelta("50min")
    return (turns % 2 == 0) & rows.timestamp.isin(TIMES)


def with_gain(rows, pct):
    share = np.clip((1 - rows.power_kw / RATED_KW) / 0.3, 0, 1) * is_on(rows)
    return rows.assign(power_kw=rows.power_kw * (1 + pct / 100 * share))


def tripping(rows):
    """Every other day for six hours, from the middle of a spell with the setting on."""
    starts = TIMES[2::300]
    is_down = rows.timestamp.isin(
        [t for at in starts for t in pd.date_range(at, None, 36, "10min")]
    )
    return rows.assign(
        power_kw=rows.power_kw.mask(is_down, 0), pitch_deg=rows.pitch_deg.mask(is_down, 88)
    )


def local(times):
    return pd.DatetimeIndex(times, tz="UTC").tz_convert("Europe/London").strftime("%Y-%m-%d %H:%M")


@pytest.fixture(scope="module")
def records():
    found = kelmarsh_records("2020-06-01", "2020-12-01")
    own = found["K2"]
    gain, is_late = with_gain(own, 3), own.timestamp >= "2020-10-15"
    cap = pd.Series(np.where(is_on(own), 1200.0, RATED_KW), own.index)
    state = is_on(own).map({True: "On", False: "Off"}).where(own.timestamp.isin(TIMES))
    return found | {
        "SCHEDULE": gain,
        "LOG": gain,
        "COLUMN": gain.assign(toggle_state=state),
        "KNOCKED": gain.assign(wind_speed_ms=own.wind_speed_ms * (1 + 0.03 * is_late)),
        "K3 UP": found["K3"].assign(power_kw=found["K3"].power_kw * (1 + 0.03 * is_late)),
        "TRIPS": tripping(own),
        "CAPPED": own.assign(power_kw=own.power_kw.clip(upper=cap), power_setpoint_kw=cap),
        "UP": with_gain(own, -8),
        "DOWN": with_gain(own, 12),
    }


@pytest.fixture(scope="module")
def built(records, tmp_path_factory):
    def study(name, test=None, toggle=SCHEDULE, controls=CONTROLS):
        return {"id": name, "test": test or name, "toggle": toggle, "controls": controls}

    studies = [
        *map(study, ("SCHEDULE", "KNOCKED", "TRIPS", "CAPPED")),
        study("placebo", "K2"),
        study("LOG", toggle=DATES),
        study("COLUMN", toggle={}),
        study("control changed", "SCHEDULE", controls=["K3 UP", "K6"]),
        study("control switched", "SCHEDULE", controls=["LOG", "K6"]),
        study("alone", "DOWN", controls=[]),
        study("chosen", "SCHEDULE", controls=None),
        study("running", "SCHEDULE", SCHEDULE | {"to": "2021-02-28", "margin_pct": 0.4}),
        study("steering", "UP", SCHEDULE | {"group": ["DOWN"]}),
        study("wrong schedule", "LOG", DATES | {"minutes": 70}),
        study("no state", "K2", DATES),
        {
            "id": "before and after",
            "test": "DOWN",
            "controls": CONTROLS,
            "before": {"from": "2020-06-01", "to": "2020-08-31"},
            "after": DATES,
            "methods": ["iec_binning"],
        },
    ]
    log = pd.DataFrame({"turbine_id": "LOG", "started_at": local(TIMES[::5])})
    files = {
        "turbines.csv": pd.DataFrame({"turbine_id": [*records], "rated_power_kw": RATED_KW}),
        "scada/all.csv": pd.concat(records, names=["turbine_id"]).droplevel(1).to_csv(),
        "toggles/log.csv": log.assign(toggle_state=np.where(log.index % 2, "off", "on")),
    }
    config = {"timezone": "UTC", "sources": {"toggles": {"timezone": "Europe/London"}}}
    config |= {"studies": studies, "settings": {"trial_count": 1, "costly_trial_count": 0}}
    return build(write_farm(tmp_path_factory.mktemp("toggled"), files, yaml.safe_dump(config)))


@pytest.fixture(scope="module")
def verdicts(built):
    return built.frame("from study_verdicts").set_index("study_id")


def true_pct(records, name):
    on = is_on(records["K2"])
    made, usual = (records[each].power_kw[on].clip(0).sum() for each in (name, "K2"))
    return 100 * (made / usual - 1)


def warnings(built, study):
    query = f"select check_name from study_checks where study_id = '{study}' and status = 'warning'"
    return {name for (name,) in built.rows(query)}


def test_a_planted_gain_is_called_and_its_placebo_is_not(records, verdicts):
    found, placebo = verdicts.loc["SCHEDULE"], verdicts.loc["placebo"]
    assert (found.verdict, placebo.verdict) == ("gain", "no_detectable_change")
    moved = found.uplift_pct - placebo.uplift_pct
    assert moved == pytest.approx(true_pct(records, "SCHEDULE"), abs=0.1)
    assert found.upper_pct - found.uplift_pct < 0.8
    yearly_mwh = records["K2"].power_kw.mean() * 8.76
    assert found.annual_gain_mwh == pytest.approx(yearly_mwh * found.uplift_pct / 100, rel=0.25)


def test_the_three_ways_of_giving_the_state_agree(verdicts):
    three = verdicts.loc[["SCHEDULE", "LOG", "COLUMN"]]
    assert np.ptp(three.uplift_pct) < 0.005


@pytest.mark.parametrize(("study", "most"), [("KNOCKED", 0.001), ("control changed", 0.1)])
def test_a_change_in_mid_campaign_hardly_moves_it(verdicts, study, most):
    assert abs(verdicts.uplift_pct[study] - verdicts.uplift_pct["SCHEDULE"]) < most


def test_a_setting_that_trips_the_turbine_is_charged_with_the_whole_stops(records, built, verdicts):
    assert warnings(built, "placebo") == set()
    assert warnings(built, "TRIPS") == {"stops"}
    # With the setting on for good, it would trip twice as often.
    found = verdicts.loc["TRIPS"]
    assert found.verdict == "loss"
    assert found.lower_pct < 2 * true_pct(records, "TRIPS") < found.upper_pct
    assert "includes their cost" in found.explanation


def test_a_setting_that_caps_the_turbine_is_not_free(records, built, verdicts):
    assert "limits" in warnings(built, "CAPPED")
    assert verdicts.uplift_pct["CAPPED"] == pytest.approx(true_pct(records, "CAPPED"), abs=1)


def test_a_group_adds_up_a_loss_and_a_gain(records, built, verdicts):
    own = built.frame("from turbine_verdicts where study_id = 'steering'").set_index("turbine_id")
    assert own.verdict.to_dict() == {"DOWN": "gain", "UP": "loss"}
    moved = verdicts.uplift_pct["steering"] - verdicts.uplift_pct["placebo"]
    assert moved == pytest.approx(
        (true_pct(records, "UP") + true_pct(records, "DOWN")) / 2, abs=0.1
    )


def test_with_no_control_it_answers_less_sharply(records, verdicts):
    alone, placebo = verdicts.loc["alone"], verdicts.loc["placebo"]
    assert alone.lower_pct < true_pct(records, "DOWN") < alone.upper_pct
    assert alone.upper_pct - alone.lower_pct > placebo.upper_pct - placebo.lower_pct


def test_a_turbine_that_is_switched_in_step_is_no_control_unless_named(built):
    query = "select control_id from study_controls where study_id = 'chosen' and is_control"
    assert {name for (name,) in built.rows(query)} == {"K3", "K3 UP", "K6"}
    assert "controls" in warnings(built, "control switched")


def test_a_running_study_has_the_wider_interval_and_a_date(built, verdicts):
    running, done = verdicts.loc["running"], verdicts.loc["SCHEDULE"]
    assert (running.interval_basis, done.interval_basis) == ("toggle_so_far", "toggle")
    margin = done.upper_pct - done.uplift_pct
    assert 1.7 < (running.upper_pct - running.uplift_pct) / margin < 2.1
    [(day,)] = built.rows(
        "select margin_reached_on from toggle_estimates "
        "where study_id = 'running' and scope = 'pooled'"
    )
    days = (pd.Timestamp(day) - TIMES[0]).days
    assert days == pytest.approx(90 * (margin / 0.4) ** 2, rel=0.1)
    assert f"expected about {day}" in running.explanation


def test_what_is_amiss_with_the_state_is_said(built, verdicts):
    assert "sources" in warnings(built, "wrong schedule")
    assert verdicts.verdict["no state"] == "inconclusive"
    assert "No record has a state" in verdicts.explanation["no state"]


def test_every_record_is_counted_once(built):
    rows = built.frame("from toggle_record_counts where study_id = 'SCHEDULE'")
    counts = rows.groupby("outcome").record_count.sum()
    assert counts.sum() == len(TIMES)
    assert counts["settling"] == len(TIMES) / 5


def test_the_gain_lies_below_rated_wind(built):
    query = "from toggle_parts where scope = 'pooled' and split = 'wind_speed'"
    parts = built.frame(query).pivot(index="centre", columns="study_id", values="uplift_pct")
    moved = parts["SCHEDULE"] - parts["placebo"]
    assert moved[6] == pytest.approx(3, abs=0.15)
    assert moved[12] < moved[10] < moved[6]
    assert moved[12] < 1


def test_other_studies_see_only_the_setting_off(records, built):
    [(read,)] = built.rows("select uplift_pct from uplift_estimates where method = 'iec_binning'")
    assert abs(read) < 1 < true_pct(records, "DOWN") / 2
    [(lost,)] = built.rows(
        "select sum(lost_mwh) filter (where turbine_id = 'SCHEDULE') "
        "- sum(lost_mwh) filter (where turbine_id = 'K2') from energy_losses"
    )
    assert abs(lost) < 3


def test_a_plan_follows_the_measured_error_and_writes_a_log(built, verdicts, tmp_path, landed):
    path = tmp_path / "schedule.csv"
    arguments = "plan", built.root, "--toggle", "--test", "K6", "--schedule", path
    done = bladewatch(*arguments, "--from", "2021-03-01")
    assert done.returncode == 0, done.stdout
    assert "pairs for 3 months" in done.stdout
    [weeks] = [int(line.split()[0]) for line in done.stdout.splitlines() if "weeks on K6" in line]
    # Kelmarsh's error is 0.3 to 0.6 after 13 weeks, and 1 % needs an error of 0.34.
    assert 10 <= weeks <= 40
    starts = landed({"toggles/plan.csv": path}).column("started_at", "toggles")
    assert len(starts) == np.ceil(weeks * 7 * 24 * 60 / 50)
    assert starts[1] == pd.Timestamp("2021-03-01 00:50")
    assert "exists already" in bladewatch(*arguments, "--from", "2021-03-01").stdout
