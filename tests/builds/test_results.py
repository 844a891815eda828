import math
from datetime import date

import duckdb
import handmade
import numpy as np
import pytest
from farms import REPOSITORY
from scipy import integrate, stats


@pytest.fixture(scope="module")
def verdicts(made):
    return made.frame("from study_verdicts").set_index("study_id")


def test_a_gain_is_net_of_the_controls_that_have_data(made, verdicts):
    [estimate] = made.frame("from uplift_estimates where study_id = 'it''s up'").itertuples()
    assert estimate.own_change_pct == pytest.approx(100 * (1.1 * 1.02 - 1), abs=0.01)
    assert estimate.uplift_pct == pytest.approx(100 * 0.1 * 1.02, abs=0.01)
    assert (list(estimate.controls), estimate.reason) == (
        ["C1", "C2"],
        "Controls left out: UNUSED.",
    )
    verdict = verdicts.loc["it's up"]
    assert verdict.verdict == "gain"
    mean_kw = 100 * (4 + 14) / 2
    assert verdict.annual_gain_mwh == pytest.approx(8.76 * mean_kw * 0.102, rel=0.01)


def test_with_few_trials_a_verdict_leans_on_the_prior_and_says_so(verdicts):
    same = verdicts.loc["same"]
    assert (same.verdict, same.interval_basis) == ("no_detectable_change", "trials_and_prior")
    # Binning alone, on work of unknown kind: at least the 1 % of wind for the anemometer.
    assert same.upper_pct > stats.t.ppf(0.95, 10) * 2.2
    assert same.assumed_share_pct > 50
    assert "stated prior" in same.explanation


def test_a_loss_without_controls_says_so(made, verdicts):
    assert made.rows("select turbine_id from uplift_estimates where study_id = 'down'") == [
        (handmade.ODD_NAME,)
    ]
    assert verdicts.verdict["down"] == "loss"
    assert "nacelle anemometer" in verdicts.explanation["down"]


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ("shifted", "moved by -3.0 %"),
        ("seasons", "different seasons"),
        ("no controls", "No control"),
        ("densities", "different sources"),
    ],
)
def test_where_the_data_cannot_answer_there_is_a_reason_and_no_number(verdicts, study, words):
    assert verdicts.verdict[study] == "inconclusive"
    assert words in verdicts.explanation[study]
    assert math.isnan(verdicts.uplift_pct[study])


def test_each_turbine_has_its_own_windows_and_one_without_data_leaves_the_others(made, verdicts):
    assert made.rows(
        "select first_day, last_day from study_periods "
        "where study_id = 'staggered' and turbine_id = '007' order by 1"
    ) == [(date(2020, 6, 1), date(2021, 5, 31)), (date(2021, 6, 3), date(2022, 6, 2))]
    # Turbines count by their energy after: 007 has 61 days of data then, and C3 has 90.
    assert verdicts.uplift_pct["staggered"] == pytest.approx(10.2 * 61 / (61 + 90), abs=0.02)
    assert "Left out: FLAGS: The period before has 1 hours" in verdicts.explanation["staggered"]


def test_bins_are_means_of_normal_records(made):
    records = made.frame(
        "from turbine_records where turbine_id = 'C1' and year(interval_start) = 2021"
    ).query("exclusion_reason.isna() and 7.75 <= normalised_wind_speed_ms < 8.25")
    [found] = made.rows(
        "select wind_speed_ms, power_kw, power_uncertainty_kw, record_count from power_curve_bins "
        "where turbine_id = 'C1' and period = '2021' and bin_ms = 8"
    )
    power = records.power_kw
    assert found == pytest.approx(
        (records.normalised_wind_speed_ms.mean(), power.mean(), power.sem(), len(records))
    )


def test_annual_energy_is_the_curves_integral_over_a_rayleigh_year(made):
    own = "where turbine_id = 'C1' and period = '2021'"
    bins = made.frame(f"from power_curve_bins {own} order by bin_ms")
    wind = np.r_[bins.wind_speed_ms[0] - 0.5, bins.wind_speed_ms]
    power = np.r_[0, bins.power_kw]
    year = stats.rayleigh(scale=7 / math.sqrt(math.pi / 2))
    assert year.cdf(7) == pytest.approx(0.54406, abs=1e-5)

    def energy_mwh(last_ms):
        grid = np.linspace(0, last_ms, 10_000)
        return 8.76 * integrate.trapezoid(np.interp(grid, wind, power) * year.pdf(grid), grid)

    [found] = made.rows(
        f"select measured_mwh, extrapolated_mwh from annual_energy {own} and mean_wind_speed_ms = 7"
    )
    assert found == pytest.approx((energy_mwh(wind[-1]), energy_mwh(25)), rel=0.002)
    assert made.rows("from annual_energy where turbine_id = 'ALARMS'") == []


def test_every_mart_is_published_with_every_column_described(made):
    marts = {path.stem for path in (REPOSITORY / "models" / "marts").rglob("*.sql")}
    tables = made.frame("from duckdb_tables()")
    assert set(tables.table_name) == marts | {"build_info"}
    assert set(tables.schema_name) == {"main"}
    assert tables.comment.notna().all()
    undescribed = "select table_name, column_name from duckdb_columns() where comment is null"
    assert made.rows(f"{undescribed} and not internal") == []


def test_results_are_in_a_format_that_older_clients_open(made):
    with duckdb.connect(made.root / "output" / "results.duckdb", read_only=True) as results:
        [(tags,)] = results.sql("select tags from duckdb_databases() where not internal").fetchall()
    assert tags["storage_version"].startswith("v1.4")


def test_the_build_ends_with_its_findings_and_its_record(made):
    assert "it's up: gain" in made.output
    assert made.output.rstrip().endswith(f"Results: {made.root}/output/results.duckdb")
    assert (made.record["status"], made.record["errors"]) == ("published", [])
