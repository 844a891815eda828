"""The project as someone who knows dbt would use it."""

import json
import re
import shutil

import duckdb
import pytest
from farms import REPOSITORY, Built, bladewatch, build, two_days, write_farm
from forking import forked_dbt

pytestmark = pytest.mark.slow

READS_PRICES = """select * from read_csv('{{ env_var("BLADEWATCH_FARM") }}/prices.csv')"""
HOOKS = (
    "pre_hook='create or replace table warehouse.main.before as select 1',"
    "post_hook='create or replace table warehouse.main.after as from {{ this }}'"
)
OWN_MODELS = {
    "hooked.sql": f"{{{{ config(materialized='table', {HOOKS}) }}}} select 7 as value",
    "broken_contract.sql": "select 1 as other",
    "prices.sql": READS_PRICES,
    "price_view.sql": "{{ config(materialized='view') }}" + READS_PRICES,
    "cached_prices.sql": "{{ config(materialized='cached') }}" + READS_PRICES,
    "cached_view.sql": "{{ config(materialized='cached') }} from {{ ref('price_view') }}",
    "cached_table.sql": "{{ config(materialized='cached') }} from {{ ref('prices') }}",
    "cached_hook.sql": f"{{{{ config(materialized='cached', {HOOKS}) }}}} select 8 as value",
    "monthly_contract.sql": "{{ config(materialized='monthly') }} select 1 as other",
    "switched.sql": "{{ config(materialized='cached') }} select 10 as price",
    "after_switched.sql": "{{ config(materialized='cached') }} from {{ ref('switched') }}",
    "steady.sql": "{{ config(materialized='cached') }} select 1 as value",
    "_own.yml": "models:\n"
    + "".join(
        f"- {{name: {name}, config: {{contract: {{enforced: true}}}}, "
        "columns: [{name: value, data_type: integer}]}\n"
        for name in ("broken_contract", "monthly_contract")
    ),
}


def dbt(farm, project, *arguments, profiles=None):
    places = ("--project-dir", project, "--profiles-dir", profiles or project)
    done = forked_dbt(*arguments, *places, BLADEWATCH_FARM=str(farm))
    return Built(farm, done.returncode, done.stdout)


def stored(farm, query):
    with duckdb.connect(farm / "output" / "warehouse.duckdb", read_only=True) as warehouse:
        return warehouse.sql(query).fetchall()


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    root = tmp_path_factory.mktemp("checkout")
    for name in ("macros", "models", "python_models", "seeds", "tests/dbt"):
        shutil.copytree(REPOSITORY / name, root / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(REPOSITORY / name, root)
    return root


@pytest.fixture(scope="module")
def own(checkout, tmp_path_factory):
    """The second of two builds of the user's models. A price has gone from 10 to 20 in between."""
    farm, folder = tmp_path_factory.mktemp("own"), checkout / "models" / "own"
    folder.mkdir()
    for name, text in OWN_MODELS.items():
        (folder / name).write_text(text)
    for price in (10, 20):
        write_farm(farm, {"prices.csv": f"price\n{price}\n"})
        built = dbt(farm, checkout, "build", "--select", "path:models/own")
        (folder / "switched.sql").write_text("select 20 as price")
    shutil.rmtree(folder)
    built.errors = {error["step"]: error["message"] for error in built.record["errors"]}
    return built


def test_a_tables_hooks_run(own):
    assert stored(own.root, "from main.before, main.after") == [(1, 7)]


def test_a_table_with_the_wrong_columns_breaks_its_contract(own):
    assert own.exit_status == 1
    assert "enforced contract that failed" in own.errors["broken_contract"]


@pytest.mark.parametrize(
    "model", ["prices", "cached_prices", "cached_view", "cached_table", "after_switched"]
)
def test_a_changed_file_or_table_gives_new_rows(own, model):
    assert stored(own.root, f"from main.{model}") == [(20,)]


def test_only_a_cached_model_with_nothing_new_is_skipped(own):
    steps = {step["step"] for step in own.record["steps"]}
    assert steps & {"hooked", "steady"} == {"hooked"}


def test_skipping_refuses_what_it_would_not_honour(own):
    assert own.errors.keys() == {"broken_contract", "cached_hook", "monthly_contract"}
    assert "`cached` does not honour pre_hook or post_hook" in own.errors["cached_hook"]
    assert "`monthly` does not honour contract" in own.errors["monthly_contract"]
    assert "materialized='table'" in own.errors["cached_hook"]


@pytest.mark.parametrize("command", ["compile", "docs generate"])
def test_a_farm_that_was_never_built_compiles_with_its_own_settings(checkout, tmp_path, command):
    farm = write_farm(tmp_path, {}, "settings: {max_yaw_error_deg: 12.75}")
    done = dbt(farm, checkout, *command.split())
    assert done.exit_status == 0, done.output[-3000:]
    nodes = json.loads((checkout / "target" / "manifest.json").read_bytes())["nodes"]
    assert any("12.75" in node.get("compiled_code", "") for node in nodes.values())
    assert "is_icing" in nodes["model.bladewatch.exclusion_funnel"]["compiled_code"]
    assert (checkout / "target" / "index.html").exists() or command == "compile"
    assert not (farm / "output" / "last_build.json").exists()


def test_a_partial_build_of_a_new_farm_is_no_error_and_publishes_nothing(tmp_path):
    built = build(two_days(tmp_path), "--select", "+stg_scada")
    assert (built.record["status"], built.record["errors"]) == ("not_published", [])
    assert built.exit_status == 1
    assert "only some models" in built.output
    assert not (tmp_path / "output" / "results.duckdb").exists()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """The files that the docs give for a project of one's own, and a farm built by it."""
    root, docs = tmp_path_factory.mktemp("project"), REPOSITORY / "docs/guides/own-models.md"
    blocks = re.findall(r"```\w+\n(?:#|--) (\S+\.\w+)\n(.*?)```", docs.read_text("utf-8"), re.S)
    for name, text in blocks:
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    package = bladewatch("project-dir").stdout.strip()
    farm = two_days(tmp_path_factory.mktemp("farm"))

    def run(*arguments):
        return dbt(farm, root, *arguments, profiles=package)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BLADEWATCH_PROJECT", package)
        assert run("deps").exit_status == 0
        run.first = run("build")
        run.first_record = run.first.record
        yield run


def test_as_a_package_it_publishes_and_the_users_model_follows(project):
    assert (project.first_record["status"], project.first_record["errors"]) == ("published", [])
    theirs = f"from '{project.first.root}/output/daily_energy.parquet'"
    [total] = project.first.rows("select sum(power_kw) / 6000 from turbine_records")
    assert project.first.rows(f"select sum(energy_mwh) {theirs}") == [pytest.approx(total)]


@pytest.mark.parametrize("command", ["run --select turbine_records+", "build --exclude wind_roses"])
def test_a_partial_build_that_reaches_the_last_step_publishes_nothing(project, command):
    built = project(*command.split())
    assert built.exit_status == 0, built.output[-3000:]
    assert (built.record["status"], built.record["errors"]) == ("not_published", [])
    assert "published_tables" in {step["step"] for step in built.record["steps"]}
