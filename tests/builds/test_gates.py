"""Each suite, on the handmade farm's tables with one thing broken."""

from functools import cache

import duckdb
import pytest

from bladewatch._build.suites import read_suite, run_suite


@pytest.fixture
def run_with(made):
    def run(layer, table, change):
        with duckdb.connect(made.root / "output" / "warehouse.duckdb", read_only=True) as con:
            names = "select table_name, table_schema from information_schema.tables"
            schemas = dict(con.sql(f"{names} order by table_schema = 'landing'").fetchall())
            tables = {}
            for name, entry in read_suite(layer).items():
                query = (change if name == table else "from {}").format(f"{schemas[name]}.{name}")
                # Each turbine is a batch, and two are enough.
                is_batched = entry.get("batch_by") == "turbine_id"
                kept = "turbine_id in ('C1', 'FLAGS')" if is_batched else "true"
                tables[name] = con.sql(query).filter(kept)
            return [check for check in run_suite(layer, tables) if check.stops_build]

    return run


def replaced(expression):
    return f"select * replace ({expression}) from {{}}"


@pytest.mark.parametrize(
    ("layer", "table", "change", "words"),
    [
        ("landing", "landed_row_counts", replaced("rows_read + 1 as rows_read"), "rows_read"),
        ("landing", "landed_source_counts", replaced("0 as rows_landed"), "no SCADA rows"),
        ("landing", "turbines", replaced("2.05 as rated_power_kw"), "rated_power_kw=2.05"),
        ("landing", "turbines", "from {0} union all from {0}", "listed once"),
        ("staging", "stg_scada", replaced("4 as twice_rated_power_kw"), "watts"),
        ("staging", "stg_scada", replaced("power_max_kw / 1000 as power_max_kw"), "units differ"),
        ("staging", "stg_scada", replaced("4 as twice_setpoint_kw"), "power_setpoint_kw"),
        ("staging", "stg_scada", "from {} limit 0", "no SCADA records"),
        ("staging", "stg_era5", replaced("t2m - 273.15 as t2m"), "source_file=era5/era5.csv"),
        ("preparation", "int_records_flagged", "from {0} union all from {0}", "one record per"),
        ("preparation", "int_records_flagged", replaced("601 as alarm_seconds"), "=601"),
        ("preparation", "int_scada_merged", replaced("true as is_contradicted_in_file"), "turbine"),
        ("marts", "turbine_records", replaced("null::double as power_kw"), "has a power"),
        ("marts", "uplift_estimates", replaced("upper_pct + 1 as lower_pct"), "study_id="),
        ("marts", "uplift_estimates", replaced("null::double as upper_pct"), "upper_pct=null"),
        ("marts", "study_verdicts", replaced("'gain' as verdict"), "above zero"),
        ("marts", "exclusion_funnel", replaced("0 as flagged_count"), "only records that it flags"),
    ],
)
def test_a_broken_table_fails_its_suite(run_with, layer, table, change, words):
    [failed] = run_with(layer, table, change)
    assert failed.status == "failed"
    assert failed.message.startswith(table)
    assert words in failed.message


def test_the_examples_do_not_depend_on_the_order_of_the_rows(run_with):
    broken = replaced("601 as alarm_seconds") + " order by interval_start "
    forwards, backwards = (
        run_with("preparation", "int_records_flagged", broken + order)[0].message
        for order in ("asc", "desc")
    )
    assert forwards == backwards


def test_a_check_that_cannot_run_is_told_apart_and_stops_the_build_too(run_with):
    [crashed] = run_with("landing", "turbines", "select * exclude (latitude) from {}")
    assert crashed.status == "crashed"
    assert "latitude" in crashed.message


def test_ordinary_dirt_only_warns(made):
    assert {status for (status,) in made.rows("select status from quality_checks")} == {
        "passed",
        "warned",
    }
    warnings = made.rows("select message from data_findings where kind = 'quality_warning'")
    assert any("temperature_c=-273.2" in message for (message,) in warnings)


def test_a_check_that_passed_states_its_rule_and_no_fault_or_remedy(made):
    rules = made.frame("from quality_checks").set_index(["table_name", "column_name"]).rule
    assert list(rules[rules.index == ("turbines", "")]) == ["The turbine table has rows."]
    assert list(rules[rules.index == ("turbines", "rated_power_kw")]) == [
        "Rated power must be in kW."
    ]
    assert not rules.str.contains(r"There are no |farm\.yml|set sources").any()


def test_every_model_waits_for_the_gate_before_its_layer(made):
    manifest = made.manifest

    @cache
    def ancestors(node):
        parents = manifest["parent_map"][node]
        return set(parents).union(*map(ancestors, parents)) if parents else set()

    gates = {"staging": "landing", "preparation": "staging"}
    gates |= {"analyses": "preparation", "marts": "preparation"}
    models = {key: node for key, node in manifest["nodes"].items() if key.startswith("model.")}
    for key, node in models.items():
        if node["schema"] in gates:
            assert f"model.bladewatch.{gates[node['schema']]}_checks" in ancestors(key), key
    assert "model.bladewatch.marts_checks" in ancestors("model.bladewatch.published_tables")
