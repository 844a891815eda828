"""A gate that remembers the earlier years, against one that validates all of them."""

import duckdb
import pytest

from bladewatch._build import met_history, suites
from bladewatch._build.met_history import MetHistory

SUITE = {
    "records": {
        "split_by": "day",
        "show": ["day"],
        "expectations": [
            {"type": "expect_column_values_to_be_unique", "column": "day", "meaning": "Once."},
            {"type": "expect_column_values_to_not_be_null", "column": "day", "meaning": "Dated."},
            {"type": "expect_column_values_to_be_between", "column": "value", "meaning": "Small."}
            | {"max_value": 1, "mostly": 0.8},
        ],
    }
}
# From October 2022 on, the days are open.
DAYS, OPEN_DAYS = 1096, 92


@pytest.fixture
def gate(tmp_path, monkeypatch):
    """Edits three years of days. Gives the checks, and how many rows were validated."""
    con, sizes, find_unmet = duckdb.connect(), [], suites.find_unmet
    con.sql(
        "create table records as select day, 0 as value "
        "from range(timestamp '2020-01-01', timestamp '2023-01-01', interval 1 day) as days (day)"
    )
    monkeypatch.setattr(met_history, "_LEAST_ROWS", 100)
    monkeypatch.setattr(suites, "read_suite", lambda _: SUITE)
    monkeypatch.setattr(
        suites, "find_unmet", lambda rows, *rest: sizes.append(len(rows)) or find_unmet(rows, *rest)
    )

    def run(edit="select 1"):
        con.sql(edit)
        tables, history = {"records": con.table("records")}, MetHistory(tmp_path / "met.json")
        expected = suites.run_suite("any", tables)
        sizes.clear()
        assert suites.run_suite("any", tables, history) == expected
        history.save()
        return [check.status for check in expected], sum(sizes)

    assert run() == (["passed"] * 3, DAYS)
    return run


def test_a_new_day_validates_only_the_open_months(gate):
    assert gate("insert into records values ('2023-01-01', 0)") == (["passed"] * 3, OPEN_DAYS + 1)


@pytest.mark.parametrize(
    ("edit", "failed"),
    [
        ("insert into records values ('2020-05-01', 0)", 0),
        ("insert into records values ('2022-12-01', 0)", 0),
        ("insert into records values (null, 0)", 1),
        ("update records set value = 2 where year(day) = 2020", 2),
        # The open months fail alone in both, and the whole table only in the first.
        ("update records set value = 2 where day >= '2022-04-01'", 2),
        ("update records set value = 2 where day >= '2022-10-01'", None),
    ],
)
def test_any_edit_is_judged_as_the_whole_table_would_be_and_stays_so(gate, edit, failed):
    expected = ["failed" if place == failed else "passed" for place in range(3)]
    assert [gate(edit)[0], gate()[0]] == [expected, expected]


@pytest.mark.parametrize("text", ["", "3", "[[]]"])
def test_a_damaged_file_only_costs_the_validation(gate, tmp_path, text):
    (tmp_path / "met.json").write_text(text)
    assert [gate()[1], gate()[1]] == [DAYS, OPEN_DAYS]


@pytest.mark.parametrize("layer", ["landing", "staging", "preparation", "marts"])
def test_a_table_that_is_split_has_only_expectations_that_follow_from_its_parts(layer):
    for entry in suites.read_suite(layer).values():
        for each in entry["expectations"] * ("split_by" in entry):
            if each["type"].endswith("_unique"):
                assert each["column"] == entry["split_by"]
            elif each["type"] == "expect_table_row_count_to_be_between":
                assert "max_value" not in each
            else:
                assert each["type"].startswith(("expect_column_values", "expect_column_pair"))
