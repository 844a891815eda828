"""The list of what needs attention, from made-up changes."""

import duckdb
import pytest

from bladewatch._incremental.ledger import with_plain_names


@pytest.fixture
def items_of(made):
    model = made.models["attention_items"].model

    def run(*changes, edit="select 1"):
        """A change is its start, its size in % and its end."""
        with duckdb.connect(made.root / "output" / "warehouse.duckdb", read_only=True) as con:
            for name in model.parents:
                con.execute(f"create temp table {name.split('.')[-1]} as from {name} limit 0")
            con.executemany(
                "insert into temp.performance_changes (turbine_id, started_at, ended_at, "
                "change_pct, lower_pct, upper_pct, annual_loss_mwh) "
                "values ('T1', $1, $3, $2, $2 - 1, $2 + 1, -50 * $2)",
                changes,
            )
            con.sql(edit)
            return con.sql(with_plain_names(model.code, model.parents)).df()

    return run


def test_a_loss_is_no_longer_established_once_a_gain_follows_it(items_of):
    loss = ("2021-03-01", -4, None)
    [after_a_gain] = items_of(("2020-09-01", 4, None), loss).itertuples()
    [before_a_gain] = items_of(loss, ("2021-09-01", 4, None)).itertuples()
    assert (after_a_gain.is_established, before_a_gain.is_established) == (True, False)
    assert "2021-09-01 may have undone it" in before_a_gain.explanation


@pytest.mark.parametrize("lower_pct, is_said", [(0.5, True), (-0.5, False)])
def test_a_fall_says_so_if_the_turbine_is_still_above_its_start(items_of, lower_pct, is_said):
    edit = (
        "insert into temp.turbine_health (turbine_id, week_start, level_pct, lower_pct) "
        f"values ('T1', '2021-02-01', 4, 3), ('T1', '2021-06-07', 1.7, {lower_pct})"
    )
    [explanation] = items_of(("2021-03-01", -2, None), edit=edit).explanation
    assert ("It still stands at +1.7 %" in explanation) == is_said


def test_a_loss_that_ended_is_left_out(items_of):
    items = items_of(("2021-03-01", -4, "2021-06-01"), ("2022-03-01", -2, None))
    assert list(items.annual_loss_mwh) == [100]


def test_a_look_whose_blades_are_to_be_repaired_has_the_plans_loss(items_of):
    edit = (
        "insert into temp.int_looks (turbine_id, annual_loss_mwh) values ('T2', 70), ('T3', 60); "
        "insert into temp.blade_plan (turbine_id, action, annual_loss_mwh) "
        "values ('T2', 'repair', 90), ('T3', 'inspect', 80)"
    )
    items = items_of(("2021-03-01", -2, None), edit=edit)
    assert list(items.annual_loss_mwh) == [100, 90, 60]
    assert [step.split()[0] for step in items.next_step[1:]] == ["Repair", "Inspect"]
