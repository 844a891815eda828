"""Builds that follow each other: what they redo, what they give, and what they survive.

`BLADEWATCH_KILLS=20 pytest tests/builds -k a_kill` tries more kills than the usual two.
"""

import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from datetime import date

import duckdb
import pandas as pd
import pytest
import yaml
from cluster import cluster_that_loses_a_worker
from farms import all_results, assert_same_results, bladewatch, build, plain_dbt_build, write_farm

from bladewatch import simulation as sim
from bladewatch._build.edition import Edition
from bladewatch._build.lock import locked
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.studies import METHODS
from bladewatch._incremental.digests import rows_digest
from bladewatch._results import read_comments

pytestmark = pytest.mark.slow

STUDY = sim.Study(
    "closed",
    test=["T01"],
    controls=["T02", "T03"],
    before=(date(2020, 1, 1), date(2020, 1, 31)),
    after=(date(2020, 2, 1), date(2020, 2, 29)),
)
SETTINGS = {"reference_days": 90, "trial_count": 2}
# The other builds keep to one core, and must give the same.
AS_FARM_YML_SAYS = {"BLADEWATCH_CORES": ""}


def configure(root, **keys):
    config = yaml.safe_load((root / "farm.yml").read_text()) | keys
    (root / "farm.yml").write_text(yaml.safe_dump(config))
    return root


def copied(root, to, with_output=True):
    ignored = None if with_output else shutil.ignore_patterns("output")
    return shutil.copytree(root, to, ignore=ignored)


def outcomes(built):
    assert built.exit_status == 0, built.output[-3000:]
    return {step["step"]: step["outcome"] for step in built.record["steps"]}


@pytest.fixture(scope="module")
def scada():
    return sim.simulate(sim.Scenario(turbine_count=3, days=213, studies=[STUDY]))


@pytest.fixture(scope="module")
def first(scada, tmp_path_factory):
    """January to June. T03's file ends in April."""
    root, rows = tmp_path_factory.mktemp("nightly") / "first", scada.scada
    is_early = rows.timestamp < rows.turbine_id.map(
        lambda t: "2020-04-20" if t == "T03" else "2020-07-01"
    ).astype("datetime64[ns]")
    replace(scada, scada=rows[is_early]).write(root)
    return build(configure(root, settings=SETTINGS), **AS_FARM_YML_SAYS)


@pytest.fixture(scope="module")
def arrivals(scada, first, tmp_path_factory):
    """The first build's folder after news came, and before it is built again."""
    root = copied(first.root, tmp_path_factory.mktemp("nightly") / "arrivals")
    corrected = pd.read_parquet(root / "scada" / "2020.parquet")
    over_a_months_end = corrected.timestamp.between("2020-05-31 23:30", "2020-06-01 00:20")
    corrected.loc[
        over_a_months_end & (corrected.turbine_id == "T02"), ["power_kw", "wind_speed_ms"]
    ] = [700, 8]
    files = {
        "farm.yml": None,
        "turbines.csv": None,
        "scada/2020.parquet": corrected,
        "scada/new.parquet": scada.scada[scada.scada.timestamp.dt.date == date(2020, 7, 1)],
        "alarms/late.csv": "turbine_id,started_at,ended_at\nT01,2020-03-10,2020-03-12\n",
    }
    return write_farm(root, files)


@pytest.fixture(scope="module")
def second(arrivals, tmp_path_factory):
    return build(copied(arrivals, tmp_path_factory.mktemp("nightly") / "second"))


@pytest.fixture(scope="module")
def clean(arrivals, tmp_path_factory):
    started = time.monotonic()
    built = build(copied(arrivals, tmp_path_factory.mktemp("nightly") / "clean", with_output=False))
    built.seconds = time.monotonic() - started
    assert outcomes(built)
    return built


def test_a_late_alarm_a_correction_and_a_new_day_give_what_a_first_build_gives(
    first, second, clean
):
    assert_same_results(all_results(second.root), all_results(clean.root))
    with pytest.raises(AssertionError):
        assert_same_results(all_results(first.root), all_results(clean.root))


def test_only_their_months_are_built_and_the_closed_study_is_not_fitted_again(first, second):
    assert outcomes(first)["int_scada_merged"] == "built 6 months"
    assert outcomes(second)["int_scada_merged"] == "built 3 months"
    # `power_vs_power` weights by the long-term wind, which a young farm's every day moves.
    for method in {*METHODS, "screen_controls"} - {"power_vs_power"}:
        assert first.record["fits"][method] == {"made": 1, "reused": 0}
        assert second.record["fits"].get(method, {"made": 0})["made"] == 0, method
    assert second.record["fits"]["outliers"]["reused"] >= 2


def test_a_new_day_is_written_into_a_copy_of_the_results(scada, second, tmp_path):
    root = copied(second.root, tmp_path / "farm")
    Edition.published(FarmFolder(second.root)).remember(FarmFolder(root))
    day = scada.scada[scada.scada.timestamp.dt.date == date(2020, 7, 2)]
    write_farm(root, {"farm.yml": None, "turbines.csv": None, "scada/newer.parquet": day})
    assert outcomes(build(root))

    with duckdb.connect() as con:
        for name, farm, file in (
            ("new", root, "results"),
            ("old", second.root, "results"),
            ("warehouse", root, "warehouse"),
        ):
            con.execute(f"attach '{farm}/output/{file}.duckdb' as {name} (read_only)")
        comments = read_comments(con, "new", "main")
        assert comments == read_comments(con, "old", "main")
        for name in comments.keys() - {"build_info"}:
            tables = (con.sql(f"from {each}.{name}") for each in ("new", "warehouse.marts"))
            assert len(set(map(rows_digest, tables))) == 1, name
        for name in ("turbine_records", "energy_records"):
            rows = con.sql(f"select turbine_id, interval_start from new.{name}").df()
            assert rows.groupby("turbine_id").interval_start.is_monotonic_increasing.all()
            # Had all been written again, T01's would end before T02's begin.
            assert not rows.turbine_id.is_monotonic_increasing


def test_the_record_says_what_came_in_and_what_is_newly_found(first, second):
    changed = {file["path"] for file in second.record["inputs"]["changed_files"]}
    assert changed == {"scada/2020.parquet", "scada/new.parquet", "alarms/late.csv"}
    assert second.record["versions"]["duckdb"] == duckdb.__version__
    assert second.record["settings"]["reference_days"] == 90

    def news(built):
        return [(each["kind"], each["turbine_id"]) for each in built.record["new_findings"]]

    assert ("verdict", None) in news(first)
    assert ("verdict", None) not in news(second)
    history = sorted((second.root / "output" / "builds").iterdir())
    assert [json.loads(path.read_text()) for path in history] == [first.record, second.record]


def test_with_nothing_new_nothing_is_built_and_a_second_build_is_turned_away(second, tmp_path):
    root = copied(second.root, tmp_path / "farm")
    results = (root / "output" / "results.duckdb").read_bytes()
    with start(root) as running:
        # dbt holds the lock once it has written its record. It then stands still for the others.
        while json.loads((root / "output" / "last_build.json").read_text())["status"] != "running":
            assert running.poll() is None
            time.sleep(0.05)
        os.killpg(running.pid, signal.SIGSTOP)
        try:
            others = [build(root), plain_dbt_build(root)]
        finally:
            os.killpg(running.pid, signal.SIGCONT)
    for other in others:
        assert other.exit_status != 0
        assert "is already running" in other.output
        assert "Traceback" not in other.output
    record = others[0].record
    assert (running.returncode, record["status"], record["errors"]) == (0, "published", [])
    assert (record["fits"], record["new_findings"]) == ({}, [])
    assert not {"int_records", "staging_checks"} & {step["step"] for step in record["steps"]}
    assert (root / "output" / "results.duckdb").read_bytes() == results


def test_a_changed_setting_gives_what_a_cluster_that_loses_a_worker_gives_afresh(second, tmp_path):
    settings = SETTINGS | {"max_yaw_error_deg": 5, "bootstrap_block_days": 3}
    here = build(configure(copied(second.root, tmp_path / "here"), settings=settings))
    assert "int_scada_merged" not in outcomes(here)
    with cluster_that_loses_a_worker(tmp_path) as (address, killed):
        root = copied(here.root, tmp_path / "there", with_output=False)
        assert outcomes(build(configure(root, compute={"scheduler": address}), **AS_FARM_YML_SAYS))
    assert killed
    assert_same_results(all_results(here.root), all_results(root))
    with pytest.raises(AssertionError):
        assert_same_results(all_results(here.root), all_results(second.root))


def start(root, **options):
    command = [sys.executable, "-m", "bladewatch", "build", root, "--quiet"]
    return subprocess.Popen(command, start_new_session=True, stdout=subprocess.DEVNULL, **options)


def killed_within(root, seconds, seed):
    with start(root, env=os.environ | AS_FARM_YML_SAYS) as doomed:
        time.sleep(random.Random(seed).uniform(0.1, 1) * seconds)
        with suppress(ProcessLookupError):
            os.killpg(doomed.pid, signal.SIGKILL)
    # dbt may outlast its parent by a moment, and holds the lock until it is gone.
    with locked(FarmFolder(root), wait=True):
        assert doomed.returncode in (0, -signal.SIGKILL)
        return doomed.returncode != 0


def fill_the_disk(root):
    # No file may grow past this, which the warehouse has reached already.
    limit = (root / "output" / "warehouse.duckdb").stat().st_size // 4
    with start(
        root, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    ) as full:
        assert full.wait() == 1
    assert json.loads((root / "output" / "last_build.json").read_text())["status"] == "failed"


@pytest.mark.parametrize("seed", range(int(os.environ.get("BLADEWATCH_KILLS", 2))))
def test_a_kill_or_a_full_disk_loses_nothing_and_the_next_build_equals_a_clean_one(
    first, arrivals, clean, tmp_path, seed
):
    is_first_build = seed % 2 == 0
    expected = all_results(clean.root)
    earlier = (first.root / "output" / "results.duckdb").read_bytes()
    # A build that ends before its kill shows nothing, so another is killed sooner.
    for share in (1, 0.6, 0.3):
        root = copied(arrivals, tmp_path / str(share), with_output=not is_first_build)
        results = root / "output" / "results.duckdb"
        if seed == 1:
            fill_the_disk(root)
            assert results.read_bytes() == earlier
        if killed_within(root, share * clean.seconds * (1 if is_first_build else 0.8), seed):
            break
    else:
        pytest.fail("Every build ended before its kill.")

    if not results.exists():
        assert is_first_build
    elif results.read_bytes() != earlier:
        assert_same_results(all_results(root), expected)
    assert outcomes(build(root))
    assert_same_results(all_results(root), expected)


def test_a_warehouse_of_a_later_format_is_refused_and_left_as_it_was(first, tmp_path):
    root = copied(first.root, tmp_path / "farm")
    with duckdb.connect(root / "output" / "warehouse.duckdb") as warehouse:
        warehouse.execute("update state.format set version = 2")
        ledger = warehouse.sql("from state.ledger order by all").fetchall()
    built = build(root, "--full-refresh")
    assert built.exit_status == 1
    assert "has format 2, and this Bladewatch knows only 1" in built.record["errors"][0]["message"]
    with duckdb.connect(root / "output" / "warehouse.duckdb") as warehouse:
        assert warehouse.sql("from state.ledger order by all").fetchall() == ledger


@pytest.mark.parametrize("on_dask", [False, True])
def test_a_fleet_goes_on_when_a_farm_fails(first, second, tmp_path, on_dask):
    good = copied(second.root, tmp_path / "O'Neill")
    stale = configure(copied(first.root, tmp_path / "stale"), bogus=1)
    arguments = ("fleet", stale, tmp_path / "nowhere", good, "--output", tmp_path / "fleet")
    if on_dask:
        with cluster_that_loses_a_worker(tmp_path) as (address, killed):
            done = bladewatch(*arguments, "--scheduler", address)
        assert killed
    else:
        done = bladewatch(*arguments, "--jobs", 2)

    assert done.returncode == 1
    assert "2 of 3 farms failed: nowhere, stale." in done.stdout
    with duckdb.connect(tmp_path / "fleet" / "fleet.duckdb", read_only=True) as fleet:
        farms = "select farm_id, status, published_at is not null, error like '%bogus%' from farms"
        assert fleet.sql(farms).fetchall() == [
            ("O'Neill", "published", True, None),
            ("nowhere", "failed", False, False),
            ("stale", "failed", True, True),
        ]
        assert fleet.sql("from study_verdicts").fetchall() == [
            ("O'Neill", *second.rows("from study_verdicts")[0]),
            ("stale", *first.rows("from study_verdicts")[0]),
        ]
        undescribed = "from duckdb_columns() where comment is null and not internal"
        assert fleet.sql(undescribed).fetchall() == []
