"""The methods of turbine pairs, and the choice of controls, on a small simulated farm."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from farms import bladewatch, build, build_only

from bladewatch.methods import bin_differences
from bladewatch.simulation import Scenario, Study, VortexGenerators, simulate

pytestmark = pytest.mark.slow

PAIR_METHODS = ["kernel_plus", "logistic_pair", "power_vs_power"]
WORK = "{from: 2020-03-01, to: 2020-03-03}"
CONFIG = f"""
timezone: UTC
settings:
  control_count: 2
  min_season_overlap_pct: 0
  screen_controls: 0
  study_logged_work: 0
  trial_count: 0
clock_shifts: [{{turbines: [LATE], from: 2019-12-01, to: 2020-06-01, minutes: -60}}]
studies:
  - id: pairs
    work: {{T02: {WORK}, SAMPLED: {WORK}}}
    pairs: {{T02: [TWIN, T01, NOISE], SAMPLED: LATE}}
    window_days: 60
    methods: {PAIR_METHODS}
    expected_loss_pct: {{10: 2, 5: 7}}
  - {{id: chosen, work: {{T02: {WORK}}}, window_days: 60, methods: iec_binning}}
  - {{id: alone, work: {{T02: {WORK}}}, window_days: 60, controls: [], methods: {PAIR_METHODS}}}
"""
LOG = """turbine_id,started_at,category,date_source
T01,2020-02-01,Gearbox oil change,field
T03,2020-04-20,Blade repair,field
T04,2020-06-15,Blade repair,billing
LATE,2020-01-15,Controller update,field
TWIN,2020-06-15,Blade repair,field
"""


def scenario(*changes):
    return Scenario(seed=3, turbine_count=4, days=123, changes=changes)


@pytest.fixture(scope="module")
def farm():
    return simulate(scenario(VortexGenerators("T02", date(2020, 3, 1), anemometer_shift_pct=-3)))


def as_samples(records, offsets_s):
    columns = records[["turbine_id", "timestamp", "power_kw", "pitch_deg"]].dropna()
    later = [columns.timestamp + pd.Timedelta(seconds=offset) for offset in offsets_s]
    return pd.concat(columns.assign(timestamp=each) for each in later).sort_values("timestamp")


@pytest.fixture(scope="module")
def built(farm, tmp_path_factory):
    """TWIN is T02 without the retrofit. SAMPLED and LATE repeat T02 and T01, with samples too.
    SAMPLED's gain 2 % more than its records, and LATE's are uneven, an hour late, and spiky."""
    root = tmp_path_factory.mktemp("pairs")
    farm.write(root)
    test, control = (farm.scada.query(f"turbine_id == '{name}'") for name in ("T02", "T01"))
    copies = {
        "TWIN": simulate(scenario()).scada.query("turbine_id == 'T02'"),
        "SAMPLED": test,
        "LATE": control.assign(timestamp=control.timestamp + pd.Timedelta("1h")),
        "NOISE": control.assign(timestamp=control.timestamp.to_numpy()[::-1]),
        "FAR": control,
    }
    copies = {name: rows.assign(turbine_id=name) for name, rows in copies.items()}
    pd.concat(copies.values()).to_parquet(root / "scada" / "copies.parquet")
    sampled = as_samples(copies["SAMPLED"], range(0, 600, 60))
    sampled.loc[sampled.timestamp >= "2020-03-02", "power_kw"] *= 1.02
    sampled.to_parquet(root / "scada" / "even.parquet")
    late = as_samples(copies["LATE"], [0, 7, 95, 333])
    late.iloc[5000:9000:999, late.columns.get_loc("power_kw")] = 2**31 - 1
    late.to_parquet(root / "scada" / "uneven.parquet")
    listed = farm.turbines.iloc[[0] * len(copies)].assign(turbine_id=list(copies))
    listed["latitude"] = [None] * 4 + [53]
    pd.concat([farm.turbines, listed]).to_csv(root / "turbines.csv", index=False)
    (root / "maintenance" / "maintenance.csv").write_text(LOG)
    (root / "farm.yml").write_text(CONFIG)
    return build(root)


@pytest.fixture(scope="module")
def pairs(built):
    return built.frame("from pair_estimates").set_index(["method", "control_id"])


@pytest.fixture(scope="module")
def true_pct(farm):
    work = {"T02": (date(2020, 3, 1), date(2020, 3, 3))}
    return farm.truth.uplift_pct(Study("vg", work=work, window_days=60))


@pytest.mark.parametrize("method", ["kernel_plus", "power_vs_power"])
def test_the_gain_is_found_although_the_anemometer_moved(pairs, true_pct, method):
    assert pairs.uplift_pct[method, "TWIN"] == pytest.approx(true_pct, abs=0.5)
    assert pairs.uplift_pct["logistic_pair", "TWIN"] > true_pct + 4


def test_each_method_says_what_it_used(pairs):
    assert dict(pairs.wind_source[:, "T01"].dropna()) == {
        "kernel_plus": "mast",
        "logistic_pair": "nacelle",
    }
    assert len(pairs.inputs["kernel_plus", "T01"]) == 6
    resolutions = pairs.resolution["power_vs_power"]
    assert (resolutions["T01"], resolutions["LATE"]) == ("records", "samples")


def test_samples_are_used_and_lined_up(pairs):
    found = pairs.loc["power_vs_power"]
    expected = 1.02 * (100 + found.uplift_pct["T01"]) - 100
    assert found.uplift_pct["LATE"] == pytest.approx(expected, abs=0.3)
    assert found.before_difference_pct["LATE"] == pytest.approx(
        found.before_difference_pct["T01"], abs=0.3
    )


def test_a_pair_that_cannot_be_compared_leaves_the_others(built, pairs):
    assert pairs.status["power_vs_power", "NOISE"] == "skipped"
    [(uplift, controls, reason)] = built.rows(
        "select uplift_pct, controls, reason from uplift_estimates "
        "where study_id = 'pairs' and turbine_id = 'T02' and method = 'power_vs_power'"
    )
    assert controls == ["T01", "TWIN"]
    assert "NOISE: " in reason
    assert uplift == pytest.approx(pairs.uplift_pct["power_vs_power"][controls].mean())


def test_only_kernel_plus_does_without_a_control(built):
    query = "select method, status from uplift_estimates where study_id = 'alone' order by 1"
    assert built.rows(query) == list(zip(PAIR_METHODS, ["ok", "skipped", "skipped"], strict=True))


def test_a_mast_alone_cannot_say_which_anemometer_moved(built):
    [(verdict, explanation)] = built.rows(
        "select verdict, explanation from study_verdicts where study_id = 'alone'"
    )
    assert verdict == "inconclusive"
    assert "either of the two" in explanation


def test_the_site_average_counts_each_test_turbine_once(built):
    turbines = built.frame("from uplift_estimates where study_id = 'pairs'").groupby("method")
    sites = built.frame("from site_averages").set_index("method")
    assert dict(sites.uplift_pct) == pytest.approx(dict(turbines.uplift_pct.mean()))
    assert sites.pair_count["power_vs_power"] == 3
    assert ((sites.lower_pct < sites.uplift_pct) & (sites.uplift_pct < sites.upper_pct)).all()


def test_wakes_between_the_two_are_not_valid(built):
    [(bearing,)] = built.rows(
        "select bearing_deg from wake_sectors where turbine_id = 'T02' and neighbour_id = 'T01'"
    )
    ratios = built.frame("from pair_direction_ratios where control_id = 'T01'")
    is_valid = ratios.set_index("direction_deg").is_valid
    assert not is_valid[round(bearing, -1) % 360]
    assert not is_valid[round(bearing + 180, -1) % 360]
    assert is_valid[round(bearing - 90, -1) % 360]


def test_the_bins_of_sql_are_those_of_the_function(built):
    rows = built.frame(
        "select own.density_adjusted_power_kw as test, other.density_adjusted_power_kw as control "
        "from turbine_records own join turbine_records other using (interval_start) "
        "where own.turbine_id = 'T02' and other.turbine_id = 'T01' "
        "and interval_start < '2020-03-01' and other.power_kw < 900 and own.power_kw < 1500 "
        "and coalesce(own.exclusion_reason, other.exclusion_reason) is null "
        "and not (own.is_yaw_misaligned or other.is_yaw_misaligned) "
        "and floor(other.wind_direction_deg / 10 + 0.5) * 10 % 360 in "
        "(select direction_deg from pair_direction_ratios where is_valid and control_id = 'T01')"
    )
    ours = bin_differences(rows.test, rows.control, np.zeros(len(rows)), rated_kw=2000)
    theirs = built.frame("from pair_power_differences where control_id = 'T01' order by bin_kw")
    assert list(theirs.before_kw[:5]) == pytest.approx(ours.median_kw[:5], abs=0.2)
    assert list(6 * theirs.before_hours[:5]) == pytest.approx(ours.record_count[:5], abs=1)
    assert theirs.weight_pct.sum() == pytest.approx(100)


def test_logistic_curves_by_month_beside_the_expected_loss(built):
    own = "where control_id = 'TWIN'"
    fits = built.frame(f"from logistic_fits {own} and member_id = 'T02'")
    assert list(fits.month_start.dt.month[:4]) == [1, 2, 3, 4]
    assert fits.ceiling_kw[:4].between(1900, 2200).all()
    curve = built.frame(f"from pair_curve_differences {own} order by bin_ms")
    [(rated_ms,)] = built.rows("select rated_ms from turbines where turbine_id = 'T02'")
    assert curve.bin_ms.diff().min() == pytest.approx(rated_ms / 100)
    assert curve.before_pct.abs().max() < 1e-6
    expected = np.interp(curve.bin_ms, [5, 10], [7, 2], left=np.nan, right=np.nan)
    np.testing.assert_allclose(curve.expected_loss_pct, expected)


def test_controls_are_near_alike_and_untouched(built):
    query = "from study_controls where study_id = 'chosen'"
    rows = built.frame(query).set_index("control_id")
    assert sorted(rows.index[rows.is_control]) == ["T01", "TWIN"]
    reasons = {
        "T03": "blade repair on 2020-04-20",
        "T04": "blade repair billed on 2020-06-15",
        "FAR": "km away",
        "NOISE": "does not follow",
        "SAMPLED": "work of the study pairs",
    }
    for name, words in reasons.items():
        assert words in rows.reason[name]


def test_settings_turn_off_trials_and_studies_from_the_log(built):
    assert built.rows("select distinct origin from study_verdicts") == [("farm.yml",)]
    assert built.rows("from no_change_trials") == []


def test_a_trial_is_planned_from_the_stated_and_the_measured_spread(built):
    assert built.rows(
        "select min(pair_count) filter (one_sided_power >= 0.9), "
        "min(pair_count) filter (two_sided_power >= 0.9) "
        "from trial_power where study_id is null and effect_pct = 3"
    ) == [(10, 12)]
    [(count,)] = built.rows(
        "select min(pair_count) from trial_power "
        "where method = 'power_vs_power' and effect_pct = 3 and one_sided_power >= 0.9"
    )
    lines = bladewatch("plan", built.root, "--effect", 3).stdout.splitlines()
    assert any(line.startswith(f"  {count} pairs") and "power_vs_power" in line for line in lines)


def test_a_control_that_mostly_stood_still_is_skipped_and_the_reason_says_where_to_look(tmp_path):
    farm = simulate(scenario())
    scada = farm.scada
    stands = (scada.turbine_id == "T03") & scada.timestamp.between("2020-03-05", "2020-04-10")
    scada.loc[stands, scada.filter(regex="^power_|rpm$").columns] = 0
    scada.loc[stands, "pitch_deg"] = 90
    farm.write(tmp_path)
    (tmp_path / "farm.yml").write_text(f"""
timezone: UTC
settings: {{min_season_overlap_pct: 0, screen_controls: 0, trial_count: 0}}
studies:
  - id: stopped
    work: {{T02: {WORK}}}
    pairs: {{T02: [T01, T03]}}
    window_days: 60
    methods: {PAIR_METHODS}
""")
    built = build_only(tmp_path, "pair_estimates", "exclusion_funnel")
    running, stopped = (
        built.frame(f"from pair_estimates where control_id = '{name}'") for name in ("T01", "T03")
    )
    assert list(running.status) == ["ok"] * len(PAIR_METHODS)
    assert list(stopped.status) == ["skipped"] * len(PAIR_METHODS)
    assert stopped.reason.str.contains("under half .* see exclusion_funnel").all()
    largest = "select arg_max(rule, removed_count) from exclusion_funnel where turbine_id = 'T03'"
    assert built.rows(largest) == [("idling",)]
