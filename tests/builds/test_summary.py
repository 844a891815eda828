"""The last screen of a build."""

import re
import shlex
import shutil
import sys

import duckdb
import pytest
from farms import run

from bladewatch._build.summary import summarise
from bladewatch._farm.folder import FarmFolder


def assert_fits(lines):
    *text, _next, _results = lines
    assert len(lines) <= 24
    assert max(map(len, text)) <= 100


@pytest.fixture
def changed(real, tmp_path, monkeypatch):
    """The screen for La Haute Borne's results, after some statements have changed them."""
    monkeypatch.chdir(tmp_path)

    def screen(statements="", name="farm"):
        farm = FarmFolder(tmp_path / name)
        farm.output.mkdir(parents=True)
        shutil.copyfile(real.root / "output" / "results.duckdb", farm.results)
        with duckdb.connect(farm.results) as results:
            results.execute(statements)
        return summarise(farm)

    return screen


def test_what_needs_attention_leads_with_its_worth_then_verdicts_then_a_command(simulated):
    lines = summarise(FarmFolder(simulated.root))
    assert_fits(lines)
    [(turbine, mwh, value, currency)] = simulated.rows(
        "select turbine_id, annual_loss_mwh, annual_loss_mwh * price_per_mwh, currency "
        "from attention_items, farm where priority = 1"
    )
    assert lines[2] == "What needs attention"
    assert lines[3].startswith(f"  {turbine}: ")
    assert f"{value:,.0f} {currency} ({mwh:,.0f} MWh) a year" in lines[3]
    order = r"\nBlade plan: repair .*\nVerdicts.*\n  erosion-repair: gain, .*\nNext: bladewatch "
    assert re.search(order, "\n".join(lines), re.DOTALL)


def test_a_large_farm_fits_and_says_where_the_rest_is(changed):
    lines = changed(
        """
        update farm set name = repeat('Long name ', 30);
        create or replace table attention_items as
        select item.* replace (i + 1 as priority, repeat('T', 200) || i as turbine_id)
        from (from attention_items limit 1) as item, range(300) as numbers (i);
        create or replace table study_verdicts as
        select study.* replace ('study ' || i as study_id, if(i = 77, 'loss', verdict) as verdict)
        from study_verdicts as study, range(200) as numbers (i);
        insert into performance_changes select change.* from performance_changes change, range(99)
        """
    )
    assert_fits(lines)
    items, studies = (
        sum(line.startswith(start) for line in lines) for start in ("  TT", "  study")
    )
    assert f"  and {300 - items} more in the table attention_items" in lines
    assert f"  and {200 - studies} more in the table study_verdicts" in lines
    assert next(line for line in lines if line.startswith("  study")).startswith("  study 77: loss")


def test_turbines_without_records_are_counted_apart(changed):
    lines = changed("update turbines set first_record_at = null where turbine_id = 'R80790'")
    assert lines[0].startswith("La Haute Borne: 4 turbines (3 with records), ")


def test_a_quiet_farm_says_so(changed):
    tables = ("attention_items", "study_verdicts", "blade_plan", "performance_changes")
    text = "\n".join(changed(";".join(f"delete from {table}" for table in tables)))
    assert "Nothing needs attention on 4 watched turbines." in text
    assert "There are no studies." in text
    assert "Blade plan" not in text


@pytest.mark.parametrize(
    ("name", "argument"), [("O'Neill's $farm; #1", "O'Neill's $farm; #1"), ("-north", "./-north")]
)
def test_the_next_command_can_be_pasted(changed, name, argument):
    command = changed(name=name)[-2].removeprefix("Next: ")
    assert shlex.split(command) == ["bladewatch", "report", argument, "--serve"]


def test_the_screen_needs_no_slow_library(real):
    code = """
import pathlib, sys
from bladewatch._build.summary import FarmFolder, summarise
summarise(FarmFolder(pathlib.Path(sys.argv[1])))
print(*sys.modules)
"""
    loaded = set(run(sys.executable, "-c", code, real.root).stdout.split())
    assert "duckdb" in loaded
    assert not loaded & {"dbt", "pandas", "pyarrow"}
