import re

import pytest
from farms import REPOSITORY

PAGE = (REPOSITORY / "docs/start/queries.md").read_text(encoding="utf-8")
QUERIES = dict(
    re.findall(r"## ([^\n]+)\n[^`#]*(?:`[^`]+`[^`#]*)*```sql\n(.*?)```", PAGE, re.DOTALL)
)


def test_every_query_of_the_page_is_run():
    assert len(QUERIES) == PAGE.count("```sql") >= 10


@pytest.mark.parametrize("heading", QUERIES)
def test_a_documented_query_has_an_answer_on_the_example_farm(simulated, heading):
    assert simulated.rows(QUERIES[heading])


def test_a_wind_rose_adds_up_and_the_layout_keeps_distances(simulated):
    roses = simulated.rows("select sum(frequency_pct) from wind_roses group by turbine_id")
    assert [total for (total,) in roses] == pytest.approx([100] * 9)
    pairs = simulated.frame(
        "select distance_m, bearing_deg, b.east_m - a.east_m as east, "
        "b.north_m - a.north_m as north from wake_sectors w join turbines a using (turbine_id) "
        "join turbines b on b.turbine_id = w.neighbour_id"
    )
    assert len(pairs) > 8
    assert list(pairs.eval("distance_m * sin(bearing_deg / 57.29578)")) == pytest.approx(
        list(pairs.east), abs=1
    )
    assert list(pairs.eval("distance_m * cos(bearing_deg / 57.29578)")) == pytest.approx(
        list(pairs.north), abs=1
    )
