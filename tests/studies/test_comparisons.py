"""The Gaussian-process methods on a simulated farm whose second year is windier."""

from datetime import date

import duckdb
import pandas as pd
import pytest
from farms import build

from bladewatch.simulation import ElectricalLoss, Scenario, Study, simulate

pytestmark = pytest.mark.slow

METHODS = ["energy_decomposition", "gaussian_process"]
YEARS = {
    "before": (date(2020, 1, 1), date(2020, 12, 31)),
    "after": (date(2021, 1, 1), date(2021, 12, 31)),
}
LOSS = Study("loss", test=["T01"], **YEARS)
CONFIG = """
timezone: UTC
settings: {trial_count: 0}
studies:
  - id: loss
    test: [T01]
    controls: [TWIN, T02]
    before: {from: 2020-01-01, to: 2020-12-31}
    after: {from: 2021-01-01, to: 2021-12-31}
    further_periods:
      same: {from: 2020-01-01, to: 2020-12-31}
      empty: {from: 2030-01-01, to: 2030-12-31}
    turbine_pairs: true
    methods: [gaussian_process, energy_decomposition]
  - id: short
    work: {T01: {from: 2020-12-31, to: 2020-12-31}}
    window_days: 122
    controls: []
    methods: [gaussian_process]
    window_lengths: true
"""


def scenario(*changes):
    return Scenario(turbine_count=2, days=731, wind_factor_by_year={2021: 1.1}, changes=changes)


@pytest.fixture(scope="module")
def farm():
    return simulate(scenario(ElectricalLoss("T01", date(2021, 1, 1), loss_pct=4)))


@pytest.fixture(scope="module")
def built(farm, tmp_path_factory):
    """TWIN is T01 as it would have been without the loss."""
    root = tmp_path_factory.mktemp("comparisons")
    farm.write(root)
    twin = simulate(scenario()).scada.query("turbine_id == 'T01'").assign(turbine_id="TWIN")
    twin.to_parquet(root / "scada" / "twin.parquet")
    listed = farm.turbines[:1].assign(turbine_id="TWIN", latitude=None)
    pd.concat([farm.turbines, listed]).to_csv(root / "turbines.csv", index=False)
    (root / "farm.yml").write_text(CONFIG)
    return build(root)


@pytest.fixture(scope="module")
def terms(built):
    frame = built.frame("from energy_decompositions where study_id = 'loss'")
    return frame.set_index(["method", "turbine_id"])


@pytest.mark.parametrize("method", METHODS)
def test_a_windier_year_goes_into_the_weather_term(farm, terms, method):
    days = farm.truth.daily_energy.query("turbine_id == 'T02'")
    first, second = days.groupby(pd.to_datetime(days.day).dt.year).energy_kwh.mean()
    true_pct = 200 * (second - first) / (first + second)
    assert true_pct > 5
    # An unchanged simulated turbine drifts by a standard deviation of about 2 %, as real ones do.
    assert terms.weather_pct[method, "T02"] == pytest.approx(true_pct, abs=2)
    assert terms.turbine_pct[method, "T02"] == pytest.approx(0, abs=2)


@pytest.mark.parametrize("method", METHODS)
def test_a_planted_change_is_recovered(built, farm, terms, method):
    true_pct = farm.truth.uplift_pct(LOSS)
    found = terms.turbine_pct[method, "T01"] - terms.turbine_pct[method, "TWIN"]
    [(uplift, lower, upper, controls)] = built.rows(
        "select uplift_pct, lower_pct, upper_pct, controls from uplift_estimates "
        f"where study_id = 'loss' and method = '{method}'"
    )
    assert found == pytest.approx(true_pct, abs=0.4)
    assert lower < uplift < upper < 0
    assert controls == ["T02", "TWIN"]


def test_the_papers_figure_stands_beside_the_change_in_energy(built):
    query = "from uplift_estimates where method = 'gaussian_process'"
    estimates = built.frame(query).set_index("study_id")
    whole = built.frame("from power_differences where region = 'whole'").set_index("study_id")
    assert estimates.paper_uplift_pct["short"] == pytest.approx(whole.weighted_pct["short"])
    assert estimates.paper_uplift_pct["loss"] != pytest.approx(whole.weighted_pct["loss"])
    assert estimates.paper_uplift_pct["loss"] < estimates.uplift_pct["loss"] < 0
    [period] = built.frame(
        "from period_comparisons where study_id = 'loss' and period = 'after'"
    ).itertuples()
    assert period.own_change_pct == estimates.own_change_pct["loss"]
    assert (period.lower_pct + period.upper_pct) / 2 == pytest.approx(period.weighted_pct)


def test_the_loss_lies_below_rated(built):
    regions = built.frame("from power_differences where study_id = 'loss'").set_index("region")
    assert regions.weighted_pct["below_rated"] < regions.weighted_pct["whole"]
    assert (regions.statistical_pct.abs() < regions.weighted_pct.abs()).all()
    curve = built.frame("from power_difference_curves where study_id = 'loss'")
    assert len(curve) == 50
    weighted = (curve.difference_kw @ curve.weight_pct) / (curve.before_kw @ curve.weight_pct)
    assert 100 * weighted == pytest.approx(regions.weighted_pct["whole"])


def test_both_routes_between_turbines_agree(built, farm):
    pairs = built.frame("from turbine_pair_comparisons")
    wide = pairs.pivot(index=["first_turbine_id", "second_turbine_id", "method"], columns="route")
    assert len(wide) == 3 * 2
    routes = wide.turbine_pct
    # The paper's routes differ by up to 0.55 points.
    assert (routes.periods_first - routes.turbines_first).abs().max() < 0.55
    twins = wide.loc["T01", "TWIN"]
    assert twins.before_turbine_pct.turbines_first.abs().max() < 0.01


def test_all_turbines_on_one_baseline(built, terms):
    scale = built.frame("from turbine_baselines").set_index(["method", "turbine_id", "period"])
    for method in METHODS:
        own = scale.performance_pct[method]
        assert own["T01", "before"] == 0
        assert own["T02", "after"] - own["T02", "before"] == pytest.approx(
            terms.turbine_pct[method, "T02"]
        )


def test_further_periods_against_the_base(built):
    periods = built.frame("from period_comparisons where study_id = 'loss'").set_index("period")
    assert dict(periods.status) == {"after": "ok", "empty": "skipped", "same": "ok"}
    assert periods.weighted_pct["same"] == pytest.approx(0, abs=1e-6)


def test_window_lengths_and_the_warning_under_six_months(built):
    windows = built.frame("from window_sensitivity").set_index(["method", "months"])
    assert sorted(windows.index) == [
        (method, months)
        for method in ("gaussian_process", "iec_binning")
        for months in (1, 2, 3, 4)
    ]
    [(whole,)] = built.rows("select own_change_pct from uplift_estimates where study_id = 'short'")
    assert windows.own_change_pct["gaussian_process", 4] == pytest.approx(whole, abs=0.2)
    assert windows.own_change_pct["iec_binning"].nunique() == 4
    [(message,)] = built.rows("select message from data_findings where kind = 'short_study'")
    assert "study short" in message
    assert built.rows("select count(*) from study_verdicts") == [(2,)]


def test_the_weather_of_each_period(built, farm):
    means = built.frame(
        "select period, sum(bin_centre * frequency_pct) / 100 as mean_ms from study_weather "
        "where study_id = 'loss' and quantity = 'wind_speed_ms' group by 1 order by 1 desc"
    )
    own = farm.scada.query("turbine_id == 'T01'")
    expected = own.groupby(own.timestamp.dt.year).wind_speed_ms.mean()
    assert list(means.mean_ms) == pytest.approx(list(expected), abs=0.01)


def test_periods_first_gives_the_papers_tables_7_and_8_from_its_tables_5_and_6(built):
    given = {  # turbine and weather terms of T1 to T4
        "table 6": ([1.47, 5.26, -0.44, 3.31], [1.11, -4.25, 6.49, -0.75]),
        "table 5": ([1.78, 5.24, -0.52, 3.40], [1.30, -4.07, 6.37, -0.55]),
    }
    published = {
        "table 6": (
            [3.79, -1.90, 1.84, -5.70, -1.95, 3.75],
            [-5.36, 5.38, -1.86, 10.74, 3.5, -7.24],
        ),
        "table 5": (
            [3.45, -2.30, 1.61, -5.76, -1.84, 3.92],
            [-5.37, 5.07, -1.85, 10.43, 3.52, -6.92],
        ),
    }
    [model] = built.root.glob("output/dbt/*/compiled/**/int_pairs_periods_first.sql")
    con = duckdb.connect()
    con.execute("attach ':memory:' as warehouse; create schema warehouse.marts")
    for method, (turbine, weather) in given.items():
        con.execute(
            "create or replace table warehouse.marts.energy_decompositions as"
            " select 's' as study_id, unnest(['T1', 'T2', 'T3', 'T4']) as turbine_id,"
            " 'm' as method, unnest(?) as turbine_pct, unnest(?) as weather_pct",
            [turbine, weather],
        )
        pairs = con.sql(model.read_text()).order("first_turbine_id, second_turbine_id").df()
        assert list(pairs.turbine_pct) == pytest.approx(published[method][0], abs=0.0101)
        assert list(pairs.weather_pct) == pytest.approx(published[method][1], abs=0.0101)
