"""The blade plan of the example farm, against what was planted in it."""

import duckdb
import pandas as pd
import pytest

from bladewatch._fleet.plan import rank_together


@pytest.fixture(scope="module")
def plan(simulated):
    return simulated.frame("from blade_plan order by priority").set_index("turbine_id")


def test_the_eroding_turbine_heads_the_plan_and_no_other_is_repaired(plan):
    assert plan.index[0] == "T09"
    assert plan.action["T09"] in ("repair", "inspect")
    # T04 has an electrical loss, and T05's anemometer has drifted.
    assert "repair" not in set(plan.action.drop("T09"))


def test_the_loss_is_the_planted_one_and_goes_on_growing(simulated, plan):
    truth = pd.read_csv(simulated.root / "truth" / "blade_loss.csv").groupby("turbine_id").last()
    for name in ("T09", "T02"):
        assert plan.lower_pct[name] <= truth.loss_pct[name] <= plan.upper_pct[name]
    ahead = simulated.frame("from blade_forecasts where turbine_id = 'T09' and months_ahead >= 0")
    ahead = ahead.set_index("months_ahead").sort_index()
    assert list(ahead.index) == list(range(0, 37, 3))
    assert ahead.loss_pct[0] == plan.loss_pct["T09"] < ahead.loss_pct[12] < ahead.loss_pct[36]
    assert (ahead.upper_pct - ahead.lower_pct).is_monotonic_increasing


def test_a_repair_costs_its_price_and_three_days_of_energy(simulated, plan):
    [(daily_mwh,)] = simulated.rows(
        "select sum(potential_mwh) / 1461 from availability where turbine_id = 'T09'"
    )
    assert plan.repair_cost["T09"] - 15_000 == pytest.approx(70 * 3 * daily_mwh, rel=0.15)
    assert plan.annual_loss_value["T09"] == pytest.approx(70 * plan.annual_loss_mwh["T09"])
    assert plan.repair_value["T09"] > 0 > max(plan.repair_value["T02"], plan.waiting_cost["T02"])


def test_a_past_repair_has_its_forecast_beside_its_verdict(simulated):
    [row] = simulated.frame("from repair_outcomes").itertuples()
    [verdict] = simulated.frame(
        "from study_verdicts where study_id = 'erosion-repair'"
    ).itertuples()
    assert (row.turbine_id, row.uplift_pct) == ("T02", pytest.approx(verdict.uplift_pct))
    assert row.forecast_at <= row.repaired_on
    # T02 had lost 6 % of its power below rated, which is about 4.5 % of its energy.
    assert row.forecast_lower_pct < 4.5 < row.forecast_upper_pct


def test_only_grades_that_were_seen_are_given_a_loss(simulated):
    grades = simulated.frame("from grade_losses order by grade")
    is_seen = grades.inspection_count > 0
    assert (grades.status == is_seen.map({True: "learnt", False: "too_few"})).all()
    assert grades.energy_loss_pct.notna().equals(is_seen)
    assert grades.energy_loss_pct.dropna().is_monotonic_increasing


@pytest.mark.parametrize(("currency", "first"), [("EUR", ["b1", "a1"]), ("GBP", ["a1", "b1"])])
def test_a_fleet_ranks_repairs_by_money_only_in_one_currency(currency, first):
    columns = "farm_id turbine_id priority action annual_loss_mwh waiting_cost currency"
    rows = [
        ("a", "a1", 1, "repair", 200, 1000, "EUR"),
        ("a", "a2", 2, "none", None, None, "EUR"),
        ("b", "b1", 1, "repair", 150, 5000, currency),
        ("b", "b2", 2, "inspect", 300, 9000, currency),
        ("b", "b3", 3, "none", 5, -900, currency),
    ]
    ranked = rank_together(duckdb.from_df(pd.DataFrame(rows, columns=columns.split()))).df()
    assert list(ranked.turbine_id) == [*first, "b2", "b3", "a2"]
    assert list(ranked.priority) == [1, 2, 3, 4, 5]
    assert list(ranked.farm_priority) == [1, 1, 2, 3, 2]
