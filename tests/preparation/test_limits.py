"""Limits that nothing logs are found, and leave a study as it was."""

import pandas as pd
import pytest
from farms import build_only, write_farm

from bladewatch import simulation as sim

pytestmark = pytest.mark.slow

START, END = pd.Timestamp("2020-03-01"), pd.Timestamp("2020-05-01")
SIGNALS = ["turbine_id", "timestamp", "power_kw", "wind_speed_ms", "wind_direction_deg"]


@pytest.fixture(scope="module")
def sound():
    """Without pitch or set point, so that only the power shows a limit."""
    farm = sim.simulate(sim.Scenario(seed=3, turbine_count=3, days=170))
    scada = farm.scada[[*SIGNALS, "temperature_c"]].astype({"turbine_id": str, "power_kw": float})
    files = {"alarms/a.csv": farm.alarms, "curtailment/a.csv": farm.curtailment}
    return farm, scada, files


def capped(rows, limit_kw, where=True, start=START, end=END):
    within = rows.timestamp.between(start, end, "left") & where
    return rows.assign(power_kw=rows.power_kw.mask(within, rows.power_kw.clip(upper=limit_kw)))


@pytest.fixture(scope="module")
def found(sound, tmp_path_factory):
    _, scada, _ = sound
    rows = scada[scada.turbine_id == "T01"]
    at_night = (rows.timestamp.dt.hour + 2) % 24 < 8
    quiet = rows.power_kw.mask(at_night & rows.timestamp.between(START, END), 0.88 * rows.power_kw)
    copies = {
        "sound": rows,
        "always": capped(rows, 1250),
        "hour_of_day": capped(rows, 900, at_night),
        "direction": capped(rows, 900, rows.wind_direction_deg.between(180, 270)),
        "temperature": capped(rows, 900, rows.temperature_c > 8),
        "quiet": rows.assign(power_kw=quiet),
        "logged": capped(rows, 1250),
    }
    files = {
        "turbines.csv": pd.DataFrame({"turbine_id": list(copies), "rated_power_kw": 2000}),
        "scada/a.parquet": pd.concat(each.assign(turbine_id=name) for name, each in copies.items()),
        "curtailment/a.csv": f"turbine,start,end,limit_kw\nlogged,{START},{END},1250",
    }
    built = build_only(write_farm(tmp_path_factory.mktemp("limits"), files), "int_operating_limits")
    return built.frame("from preparation.int_operating_limits where is_lasting")


@pytest.mark.parametrize(
    ("name", "pattern", "limit_kw"),
    [
        ("always", "always", 1250),
        ("hour_of_day", "hour_of_day", 900),
        ("direction", "direction", 900),
        ("temperature", "temperature", 900),
        ("quiet", "hour_of_day", None),
        ("logged", "always", 1250),
    ],
)
def test_a_limit_is_found_once_with_its_pattern_and_dates(found, name, pattern, limit_kw):
    [limit] = found[found.turbine_id == name].itertuples()
    assert (limit.pattern, limit.is_logged) == (pattern, name == "logged")
    assert limit_kw in (None, limit.limit_kw)
    assert max(abs(limit.started_at - START), abs(limit.ended_at - END)) <= pd.Timedelta(days=7)
    if pattern == "hour_of_day":
        assert limit.conditions == "from 22:00 to 06:00 UTC"


def test_a_sound_turbine_has_no_lasting_limit(found):
    assert "sound" not in set(found.turbine_id)


def test_a_cap_on_the_test_turbine_is_left_out_of_both_periods(sound, tmp_path):
    farm, scada, files = sound
    config = """
        timezone: UTC
        settings: {trial_count: 0}
        studies:
          - id: a
            test: [T01]
            before: {from: 2020-01-01, to: 2020-03-25}
            after: {from: 2020-03-26, to: 2020-06-18}
            methods: [iec_binning, neighbour_model]
    """

    def built_with(rows):
        write_farm(
            tmp_path, files | {"turbines.csv": farm.turbines, "scada/a.parquet": rows}, config
        )
        built = build_only(tmp_path, "study_verdicts", "turbine_verdicts", "turbine_records")
        return built, built.frame("from study_verdicts").iloc[0]

    _, untouched = built_with(scada)
    after = {"start": "2020-03-26", "end": "2021-01-01"}
    built, limited = built_with(capped(scada, 1200, scada.turbine_id == "T01", **after))
    assert untouched.covered_energy_pct == 100
    assert 20 < limited.covered_energy_pct < 70
    assert f"covers {limited.covered_energy_pct:.0f} % of the energy" in limited.explanation
    # The cap itself takes over a tenth of the energy.
    assert limited.uplift_pct == pytest.approx(untouched.uplift_pct, abs=1)
    assert built.rows("select long_term_uplift_pct = uplift_pct from turbine_verdicts") == [(True,)]
    # The study's is a mean by energy, which rounds the last bit.
    assert limited.long_term_uplift_pct == pytest.approx(limited.uplift_pct, abs=1e-12)
    windy = "select sum(record_count) from analyses.int_study_bins where period = 'before' and "
    assert (built.rows(windy + "member_id = 'T01' and bin_ms > 11")[0][0] or 0) < 10
    flat_top = "from turbine_records where power_kw = 1200 and is_curtailment_inferred"
    assert built.rows(f"select count(*) > 1000, bool_or(is_stuck) {flat_top}") == [(True, False)]
