"""A build with nothing new does without dbt, and anything at all that is new starts it."""

import os
import shutil

import pytest
from farms import REPOSITORY, SCADA, build, two_days, write_farm

from bladewatch._build import runner, unchanged
from bladewatch._build.record import BuildRecord
from bladewatch._farm.folder import FarmFolder


class Rig:
    """A farm and a small project, with a stand-in for dbt that counts its starts."""

    def __init__(self, root, monkeypatch):
        self.root, self.starts, self.status, self.meanwhile = root, 0, "published", lambda: None
        self.farm = FarmFolder(write_farm(root / "farm", {"scada/a.csv": SCADA}))
        for name in ("code/a.py", "code/models/a.sql", "code/seeds/a.csv", "code/profiles.yml"):
            self.write(name, "1")
        project = (REPOSITORY / "dbt_project.yml").read_text("utf-8")
        self.write("code/dbt_project.yml", project.replace("[models, ", "[added, models, "))
        monkeypatch.setattr(unchanged, "PROJECT_DIR", root / "code")
        monkeypatch.setattr(unchanged, "_PACKAGE", root / "code")
        monkeypatch.setattr(runner.subprocess, "call", self._dbt)
        monkeypatch.syspath_prepend(root / "libraries")

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def starts_dbt(self, *arguments):
        before = self.starts
        runner.run_build(self.farm, arguments)
        return self.starts > before

    def _dbt(self, *_, **__):
        self.starts += 1
        for path in (self.farm.warehouse, self.farm.results, self.farm.reported):
            path.write_text(str(self.starts))
        self.meanwhile()
        BuildRecord(f"dbt-{self.starts}").finish(self.farm, self.status)
        return 0


@pytest.fixture
def rig(tmp_path, monkeypatch):
    made = Rig(tmp_path, monkeypatch)
    assert [made.starts_dbt(), made.starts_dbt("--quiet"), made.starts_dbt()] == [
        True,
        False,
        False,
    ]
    return made


@pytest.mark.parametrize(
    "name",
    [
        *("farm/scada/a.csv", "farm/SCADA/2021/b.csv", "farm/alarms/a.csv", "farm/turbines.csv"),
        *("farm/farm.yml", "farm/output/results.duckdb", "farm/output/warehouse.duckdb"),
        *("farm/output/warehouse.duckdb.wal", "farm/output/settled.json"),
        *("farm/output/last_build.json", "code/a.py", "code/models/own/b.sql", "code/seeds/a.csv"),
        *("code/profiles.yml", "code/expectations/a.yml", "libraries/duckdb-9.dist-info/METADATA"),
        *("code/added/a.sql", "code/snapshots/a.sql", "code/dbt_project.yml"),
    ],
)
def test_a_file_that_is_written_starts_dbt_once(rig, name):
    rig.write(name, "name: Another\n")
    assert [rig.starts_dbt(), rig.starts_dbt()] == [True, False]


@pytest.mark.parametrize(
    "name",
    ["scada/a.csv", "output/results.duckdb", "output/warehouse.duckdb", "output/reported.json"],
)
def test_a_file_that_is_removed_starts_dbt(rig, name):
    (rig.farm.root / name).unlink()
    assert rig.starts_dbt()


def test_a_correction_that_keeps_the_size_and_the_date_starts_dbt(rig):
    path = rig.farm.root / "scada" / "a.csv"
    was = path.stat()
    while path.stat().st_ctime_ns == was.st_ctime_ns:
        path.write_text(SCADA.replace("100", "101"))
        os.utime(path, ns=(was.st_atime_ns, was.st_mtime_ns))
    assert rig.starts_dbt()


def test_a_log_or_a_report_beside_the_inputs_does_not(rig):
    for name in ("farm/cron.log", "farm/output/report/index.html", "farm/scada/.DS_Store"):
        rig.write(name, "1")
    assert not rig.starts_dbt()


def test_a_farm_that_has_moved_starts_dbt(rig):
    """Its folder's name is its name, unless farm.yml gives one."""
    rig.farm = FarmFolder(shutil.move(rig.farm.root, rig.root / "other"))
    assert rig.starts_dbt()


def test_a_file_that_arrives_during_a_build_is_left_for_the_next(rig):
    rig.write("farm/scada/b.csv", SCADA)
    rig.meanwhile = lambda: rig.write("farm/scada/c.csv", SCADA)
    assert rig.starts_dbt()
    rig.meanwhile = lambda: None
    assert [rig.starts_dbt(), rig.starts_dbt()] == [True, False]


@pytest.mark.parametrize("status", ["failed", "not_published"])
def test_only_a_build_that_published_stands(rig, status):
    rig.status = status
    rig.write("farm/scada/b.csv", SCADA)
    assert [rig.starts_dbt(), rig.starts_dbt()] == [True, True]


@pytest.mark.parametrize("arguments", [["--full-refresh"], ["--quiet", "--select", "a"]])
def test_an_option_for_dbt_starts_it_and_settles_nothing(rig, arguments):
    assert [rig.starts_dbt(*arguments), rig.starts_dbt()] == [True, True]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("models/own.sql", "from read_csv('prices.csv')"),
        ("models/own.sql", "select current_date"),
        ("models/own.sql", "{{ config(materialized='incremental') }} select 1"),
        ("macros/own.sql", "{{ env_var('PRICE') }}"),
        ("models/own.py", "def model(dbt, session): ..."),
        ("models/own.yml", "meta: {reads_files: true}"),
        ("packages.yml", "packages: []"),
        ("added/own.sql", "select current_date"),
        ("profiles.yml", "threads: {{ env_var('THREADS') }}"),
        ("dbt_project.yml", "model-paths: ["),
        ("dbt_project.yml", "model-paths: 3"),
    ],
)
def test_a_model_of_the_users_that_may_read_elsewhere_is_always_run(rig, name, text):
    rig.write(f"code/{name}", text)
    assert [rig.starts_dbt(), rig.starts_dbt()] == [True, True]


def test_two_days_are_published_and_the_next_build_only_writes_its_record(tmp_path):
    first = build(two_days(tmp_path))
    assert first.rows("select count(*) from turbine_records") == [(2 * 2 * 144,)]
    record, second = first.record, build(tmp_path)
    assert second.exit_status == 0
    assert "dbt" in first.output
    assert "dbt" not in second.output
    assert second.record["build_id"] != record["build_id"]
    own = {key: second.record[key] for key in ("build_id", "started_at", "finished_at")}
    idle = {"new_findings": [], "steps": [], "fits": {}}
    assert second.record == record | own | idle | {
        "inputs": record["inputs"] | {"changed_files": []}
    }
    assert len([*tmp_path.glob("output/builds/*.json")]) == 2
