from dataclasses import replace

import pytest

from bladewatch._build.edition import Edition
from bladewatch._farm.folder import FarmFolder

YEAR = {f"2020-{month:02}-01": ("same", 100) for month in range(1, 13)}
OLD = Edition("layout", {"records": "a", "verdicts": "b"}, {"records": YEAR})


def with_months(months):
    return Edition("layout", {"records": "new", "verdicts": "b"}, {"records": months})


@pytest.mark.parametrize(
    ("new", "news"),
    [
        (OLD, {}),
        (replace(OLD, tables={"records": "a", "verdicts": "c"}), {"verdicts": None}),
        (with_months(YEAR | {"2021-01-01": ("new", 1)}), {"records": "2021-01-01"}),
        (with_months(YEAR | {"2020-10-01": ("new", 100)}), {"records": "2020-10-01"}),
        (with_months(dict(list(YEAR.items())[:-1])), {"records": "2020-12-01"}),
        (with_months(YEAR | {"2020-03-01": ("new", 100)}), None),
        (with_months({}), None),
        (replace(OLD, layout="other"), None),
    ],
)
def test_only_what_differs_is_news_unless_that_is_much(new, news):
    assert new.news(OLD) == news
    assert new.news(None) is None


def test_results_that_anyone_has_written_to_are_not_copied(tmp_path):
    farm = FarmFolder(tmp_path)
    farm.create_output()
    farm.results.write_text("as published")
    assert Edition.published(farm) is None
    OLD.remember(farm)
    assert OLD.news(Edition.published(farm)) == {}
    farm.results.write_text("with a table of the analyst's")
    assert Edition.published(farm) is None
