"""Effects of the size that owners pay for, planted in copies of a turbine of Kelmarsh."""

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml
from farms import build_only, kelmarsh_records, shared_data, write_farm

from bladewatch._warehouse.studies.verdicts.judge import Assumptions
from bladewatch._warehouse.studies.verdicts.verdicts import combine_estimates

pytestmark = pytest.mark.slow

CHANGE, RATED_KW = "2020-09-01", 2050
STUDY = {
    "controls": ["K3", "K6"],
    "before": {"from": "2020-06-01", "to": "2020-08-31"},
    "after": {"from": CHANGE, "to": "2020-11-30"},
    "methods": ["iec_binning", "neighbour_model"],
    "category": "blade_repair",
}


def with_gain(rows, pct, start=CHANGE):
    """It fades out otherwise than the warehouse's own plants do."""
    share = np.clip((1 - rows.power_kw / RATED_KW) / 0.3, 0, 1) * (rows.timestamp >= start)
    return rows.assign(power_kw=rows.power_kw * (1 + pct / 100 * share))


@pytest.fixture(scope="module")
def records():
    found = kelmarsh_records("2020-05-01", "2020-12-01")
    own = found["K2"]
    gain, is_after = with_gain(own, 3.8), own.timestamp >= CHANGE
    return found | {
        "GAIN": gain,
        "LOSS": with_gain(own, -3.8),
        "KNOCKED": own.assign(wind_speed_ms=own.wind_speed_ms * (1 - 0.03 * is_after)),
        "LATER": with_gain(own, -8, "2020-10-20"),
        "CAPPED": gain.assign(
            power_kw=gain.power_kw.mask(is_after, gain.power_kw.clip(upper=1500))
        ),
    }


@pytest.fixture(scope="module")
def built(records, tmp_path_factory):
    studies = [STUDY | {"id": name, "test": name} for name in records.keys() - {"K3", "K6"}]
    studies += [
        STUDY | {"id": "unknown work", "test": "GAIN", "category": None},
        STUDY | {"id": "one method", "test": "GAIN", "methods": ["neighbour_model"]},
    ]
    era5 = "ERA5T_52.50N_-1.00E_100m_1hr.parquet"
    files = {
        "farm.yml": yaml.safe_dump(
            {"timezone": "UTC", "studies": studies, "settings": {"trial_count": 2}}
        ),
        "turbines.csv": "turbine_id,rated_power_kw\n"
        + "".join(f"{n},{RATED_KW}\n" for n in records),
        "scada/all.csv": pd.concat(records, names=["turbine_id"]).droplevel(1).to_csv(),
        f"era5/{era5}": shared_data(f"kelmarsh_2020/{era5}"),
    }
    root = write_farm(tmp_path_factory.mktemp("real_verdicts"), files)
    tables = "turbine_verdicts", "study_jumps", "study_weeks", "study_checks", "uplift_estimates"
    return build_only(root, *tables)


@pytest.fixture(scope="module")
def verdicts(built):
    return built.frame("from turbine_verdicts").set_index("study_id")


def true_pct(records, name):
    own, plain = (records[n].query(f"timestamp >= '{CHANGE}'").power_kw for n in (name, "K2"))
    return 100 * (own.sum() / plain.sum() - 1)


@pytest.mark.parametrize("name", ["GAIN", "LOSS"])
def test_two_to_three_per_cent_are_called_within_a_quarter(records, verdicts, name):
    found, true = verdicts.loc[name], true_pct(records, name)
    assert 2 < abs(true) < 3
    assert (verdicts.verdict["K2"], found.verdict) == ("no_detectable_change", name.lower())
    assert found.lower_pct < true < found.upper_pct
    assert found.uplift_pct - verdicts.uplift_pct["K2"] == pytest.approx(true, rel=0.1)


def test_a_repair_leans_on_the_anemometer_and_says_so(verdicts):
    repair, unknown = verdicts.loc["GAIN"], verdicts.loc["unknown work"]
    assert (repair.category, unknown.category) == ("blade_repair", "other")
    assert repair.anemometer_weight_pct > 1.5 * unknown.anemometer_weight_pct
    assert repair.upper_pct - repair.lower_pct < unknown.upper_pct - unknown.lower_pct
    assert f"Without it, the change is {repair.without_anemometer_pct:+.1f} %" in repair.explanation
    assert repair.without_anemometer_pct == pytest.approx(unknown.without_anemometer_pct)


def test_a_knocked_anemometer_overrules_the_category(verdicts):
    found = verdicts.loc["KNOCKED"]
    moved_pct = found.anemometer_shift_pct - verdicts.anemometer_shift_pct["K2"]
    assert moved_pct == pytest.approx(-3, abs=0.5)
    assert (found.verdict, found.anemometer_weight_pct) == ("no_detectable_change", 0)


def test_a_later_loss_is_named_and_not_laid_on_the_work(built, records, verdicts):
    [jump] = built.frame("from study_jumps where study_id = 'LATER'").itertuples()
    assert (jump.jumped_turbine_id, str(jump.on_day.date())) == ("LATER", "2020-10-20")
    assert jump.size_pct == pytest.approx(-8, abs=2)
    assert true_pct(records, "LATER") < -2.5
    assert verdicts.uplift_pct["LATER"] == pytest.approx(verdicts.uplift_pct["K2"], abs=0.8)


def test_a_cap_does_not_swell_a_gain(verdicts):
    found = verdicts.loc["CAPPED"]
    assert found.covered_energy_pct < 70
    assert found.covered_uplift_pct > 1.15 * found.uplift_pct
    assert found.uplift_pct == pytest.approx(verdicts.uplift_pct["GAIN"], abs=0.4)


def test_a_cap_is_not_taken_for_a_meter(built):
    query = "select status from study_checks where study_id = 'CAPPED' and check_name = 'full_load'"
    assert built.rows(query) == [("skipped",)]


def test_a_study_of_one_method_rests_on_it_alone(built, verdicts):
    [(own,)] = built.rows("select uplift_pct from uplift_estimates where study_id = 'one method'")
    assert verdicts.uplift_pct["one method"] == pytest.approx(own)


def test_a_stated_prior_and_allowance_take_effect(built, verdicts):
    stated = {"prior_error_pct": 4, "unseen_anemometer_shift_pct": 1}
    with duckdb.connect(built.root / "output" / "warehouse.duckdb", read_only=True) as con:
        [(schema,)] = con.sql(
            "select schema_name from duckdb_tables() where table_name = 'farm_settings'"
        ).fetchall()
        settings = con.table(f"{schema}.farm_settings").df().set_index("name")
        settings.loc[list(stated), "value"] = list(stated.values())
        settings.loc[list(stated), "is_stated"] = True
        assumed = Assumptions.read(
            con.from_df(settings.reset_index()), con.table("reference.event_categories")
        )
        names = "int_cases", "int_case_estimates", "weekly_readings", "int_case_doubts"
        tables = [con.table(f"analyses.{name}") for name in (*names, "int_case_energy")]
        found = combine_estimates(*tables, assumed).to_pandas().query("kind == 'turbine'")
    gain = found.set_index("study_id").loc["GAIN"]
    assert gain.anemometer_allowance_pct == 1
    assert gain.margin_pct > 6 > 2 > verdicts.upper_pct["GAIN"] - verdicts.uplift_pct["GAIN"]


def test_the_weeks_show_the_step(built):
    weeks = built.frame("from study_weeks").groupby(["study_id", "period"]).own_curve_pct.mean()
    assert weeks["GAIN", "after"] - weeks["K2", "after"] == pytest.approx(3.4, abs=0.5)
