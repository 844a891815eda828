"""What a release stored opens, whole, in today's code."""

import json
import shutil

import duckdb
import pandas as pd
import pytest
from farms import all_results, assert_same_results, bladewatch, build
from fleets import fleet_of
from releases import TODAY
from typer.testing import CliRunner

from bladewatch._build.summary import summarise
from bladewatch._cli import app
from bladewatch._farm.folder import FarmFolder

PLANTED_KINDS = {"verdict", "change", "not_watched", "data"}


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def announced(built):
    """What each finding is about, without the words and numbers that a release may correct."""
    data_kinds = dict(built.rows("select message, kind from data_findings"))
    return {
        (each["kind"], each["turbine_id"], each["study_id"], data_kinds.get(each["message"]))
        for each in built.record["new_findings"]
    }


@pytest.fixture
def report(monkeypatch, tmp_path):
    """A farm's report, as its tables. The costly pages hold no data, so one file stands in."""
    (pages := tmp_path / "pages").mkdir()
    (pages / "index.html").touch()
    monkeypatch.setattr("bladewatch._report.site.compiled_pages", lambda say: pages)

    def make(built):
        root = shutil.copytree(built.root, tmp_path / built.root.name)
        done = CliRunner().invoke(app, ["report", str(root)], catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return {p.stem: pd.read_parquet(p) for p in root.glob("output/report/data/**/*.parquet")}

    return make


@pytest.fixture(scope="module")
def upgraded(copy_with_new_study, tmp_path_factory):
    """Built by today's code on the release's output. The table shows if the file is replaced."""
    root = copy_with_new_study(tmp_path_factory.mktemp("upgraded") / "farm")
    with duckdb.connect(root / "output" / "warehouse.duckdb") as warehouse:
        warehouse.execute("create table main.witness as select 1 as mark")
    built = build(root)
    assert built.exit_status == 0, built.output[-3000:]
    return built


def test_the_report_shows_the_released_results(stored, afresh, report):
    old, new = report(stored), report(afresh)
    assert {name: list(rows) for name, rows in old.items()} == {
        name: list(rows) for name, rows in new.items()
    }
    assert list(old["latest_build"].status) == ["published"]
    assert old["checks"].detail.str.startswith("Column values to be unique.").any()
    assert list(old["turbines"].turbine_id) == ["T01", "T02", "T03", "T04"]
    [(uplift_pct,)] = stored.rows("select uplift_pct from study_verdicts")
    assert list(old["studies"].uplift_pct) == pytest.approx([uplift_pct], abs=1e-6)


def test_the_summary_tells_the_released_results(stored):
    summary = "\n".join(summarise(FarmFolder(stored.root)))
    assert "Stored: 4 turbines" in summary
    assert "old: loss" in summary


def test_a_trial_is_planned_with_the_released_spread(stored):
    done = bladewatch("plan", stored.root, "--effect", 3)
    assert done.returncode == 0, done.stdout
    [(spread_pct,)] = stored.rows("select min(spread_pct) from trial_plans")
    assert f"{spread_pct:.2f} %" in done.stdout


def test_a_fleet_gathers_the_released_results(stored, tmp_path):
    query = "select study_id, verdict, uplift_pct from study_verdicts"
    with duckdb.connect(fleet_of(stored, TODAY, tmp_path), read_only=True) as fleet:
        assert fleet.sql(query).fetchall() == stored.rows(query)


def test_building_on_gives_what_a_first_build_gives(upgraded, afresh):
    assert_same_results(all_results(upgraded.root), all_results(afresh.root))


def test_the_warehouse_is_built_on_and_not_replaced(upgraded):
    assert list(upgraded.frame("from main.witness", "warehouse").mark) == [1]


def test_each_released_fit_is_kept_or_made_again(stored, upgraded, afresh):
    def fits(built):
        paths = built.root.glob("output/fits/*/*")
        return {(path.parent.name, path.name): len(pd.read_feather(path)) for path in paths}

    assert fits(stored)
    assert fits(upgraded).items() >= fits(afresh).items()


def test_the_history_is_kept_and_goes_on(stored, upgraded):
    old, new = (files_in(built.root / "output" / "builds") for built in (stored, upgraded))
    assert old.items() < new.items()
    records = [json.loads(new[name]) for name in sorted(new)]
    assert [record["status"] for record in records] == ["failed", "published", "published"]
    assert records[1:] == [stored.record, upgraded.record]


def test_no_old_finding_is_announced_again(stored, upgraded, afresh):
    still_found = announced(stored) & announced(afresh)
    assert {kind for kind, *_ in still_found} >= PLANTED_KINDS
    assert announced(upgraded) & still_found == set()


def test_a_new_finding_is_announced(stored, upgraded, afresh):
    new = announced(afresh) - announced(stored)
    assert ("verdict", None, "new", None) in new
    assert announced(upgraded) >= new
