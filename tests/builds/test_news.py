"""Which findings a build calls new."""

import duckdb
import pytest

from bladewatch._build.news import News
from bladewatch._farm.folder import FarmFolder
from bladewatch._sql import literal

READ = """
    performance_changes study_verdicts attention_items controller_updates event_category_tests
    data_findings operating_limits blade_plan
"""
CHANGE = """
    insert into performance_changes (turbine_id, started_at, detected_at, explanation)
    values ('T1', '2021-03-01', '2021-04-05', 'A loss of 3 %.')
"""


@pytest.fixture
def news_after(made, tmp_path):
    """Edits results that start with no rows, and gives the kinds of what is then new."""
    farm = FarmFolder(tmp_path)
    farm.create_output()
    with duckdb.connect(farm.results) as con:
        con.execute(f"attach {literal(FarmFolder(made.root).results)} as made (read_only)")
        for name in READ.split():
            con.execute(f"create table {name} as from made.{name} limit 0")

    def edit(statement, is_recorded=True):
        with duckdb.connect(farm.results) as con:
            con.execute(statement)
        news = News(farm)
        if is_recorded:
            news.mark_reported()
        return [finding["kind"] for finding in news.findings]

    return edit


def test_a_change_is_news_when_found_and_when_it_ends_but_not_when_it_is_revised(news_after):
    assert news_after(CHANGE) == ["change"]
    revise = "update performance_changes set started_at = '2021-03-08', explanation = 'Now 4 %.'"
    assert news_after(revise) == []
    assert news_after("update performance_changes set ended_at = '2021-09-01'") == ["change"]


def test_a_finding_stays_new_until_a_record_has_it(news_after):
    assert news_after(CHANGE, is_recorded=False) == ["change"]
    assert (news_after("select 1"), news_after("select 1")) == (["change"], [])


def test_a_repair_is_news_when_it_falls_due_and_again_after_the_next_one(news_after):
    assert news_after("insert into blade_plan (turbine_id, action) values ('T1', 'inspect')") == []
    assert news_after("update blade_plan set action = 'repair'") == ["repair_due"]
    assert news_after("update blade_plan set explanation = 'Now 200 MWh.'") == []
    assert news_after("update blade_plan set last_repaired_on = '2021-05-01'") == ["repair_due"]


def test_a_verdict_is_news_again_when_it_turns(news_after):
    news_after("insert into study_verdicts (study_id, verdict) values ('a', 'inconclusive')")
    assert news_after("update study_verdicts set uplift_pct = 2") == []
    assert news_after("update study_verdicts set verdict = 'gain'") == ["verdict"]


@pytest.mark.parametrize(
    ("message", "is_new"),
    [
        ("scada/1.csv: 35 rows of 2021-03 are set aside.", False),
        ("scada/1.csv: 350 rows of 2021-03 are set aside.", True),
        ("scada/2.csv: 12 rows of 2021-03 are set aside.", True),
        ("scada/1.csv: 12 rows of 2021-04 are set aside.", True),
    ],
)
def test_a_fault_in_the_data_is_news_again_when_it_spreads(news_after, message, is_new):
    first = "scada/1.csv: 12 rows of 2021-03 are set aside."
    news_after(f"insert into data_findings (kind, message) values ('rows', '{first}')")
    assert news_after(f"update data_findings set message = '{message}'") == ["data"] * is_new


def limit(first, last, turbine="T1", pattern="always", needs_attention=True):
    return (
        "insert into operating_limits (turbine_id, started_at, ended_at, pattern, needs_attention) "
        f"values ('{turbine}', '{first}', '{last}', '{pattern}', {needs_attention});"
    )


def test_a_limit_is_news_once_though_its_dates_and_pattern_move(news_after):
    assert news_after(limit("2021-03-01", "2021-03-02", needs_attention=False)) == []
    anew = "delete from operating_limits;"
    assert news_after(anew + limit("2021-03-01", "2021-03-10")) == ["unlogged_limit"]
    assert news_after(anew + limit("2021-02-10", "2021-04-10")) == []
    assert news_after(anew) == []
    assert news_after(limit("2021-02-12", "2021-05-10", pattern="hour_of_day")) == []


@pytest.mark.parametrize(
    "other",
    [
        limit("2021-06-01", "2021-06-20"),
        limit("2021-03-01", "2021-05-01", turbine="T2"),
        limit("2021-04-01", "2021-05-01", pattern="hour_of_day"),
    ],
)
def test_a_later_limit_another_turbines_or_a_second_kind_is_news(news_after, other):
    news_after(limit("2021-03-01", "2021-05-01"))
    assert news_after(other) == ["unlogged_limit"]
