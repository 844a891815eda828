"""What lets `bladewatch build` start sooner than plain dbt changes nothing else."""

import os
import sys
from importlib.metadata import version

import pytest
from farms import REPOSITORY, all_results, assert_same_results, build, run, two_days
from forking import forked_dbt

from bladewatch._build.dbt_shortcuts import TESTED_WITH


def test_the_shortcuts_are_for_the_locked_dbt():
    """After an upgrade, read dbt's new code beside each of them, and then raise the versions."""
    assert {name: version(name) for name in TESTED_WITH} == TESTED_WITH


def test_the_models_import_no_slow_library_before_they_use_it():
    code = """
import pathlib, runpy, sys
for path in pathlib.Path("python_models").rglob("*.py"):
    runpy.run_path(path)
print(*sys.modules)
"""
    loaded = set(run(sys.executable, "-c", code, cwd=REPOSITORY).stdout.split())
    assert "bladewatch.methods" in loaded
    assert not loaded & {"great_expectations", "scipy.stats", "sklearn", "statsmodels"}


def compiled(target):
    paths = target.glob("compiled/bladewatch/*models/**/*.*")
    return {path.relative_to(target): path.read_text("utf-8") for path in paths}


@pytest.mark.slow
def test_it_compiles_and_publishes_what_plain_dbt_does_whatever_its_cache_holds(tmp_path):
    plain, target = two_days(tmp_path / "plain"), tmp_path / "target"
    places = ("--project-dir", REPOSITORY, "--profiles-dir", REPOSITORY, "--target-path", target)
    done = forked_dbt("build", *places, "--log-path", tmp_path, BLADEWATCH_FARM=str(plain))
    assert done.returncode == 0, done.stdout[-3000:]
    assert len(compiled(target)) > 200

    cache = tmp_path / "cache"
    for state in ("empty", "filled", "damaged"):
        if state == "damaged":
            for path in filter(os.path.isfile, cache.rglob("*")):
                path.write_bytes(path.read_bytes()[:20])
        root = two_days(tmp_path / state)
        (root / "numpy.py").write_text("raise SystemExit('A script of the user')")
        built = build(root, cwd=root, XDG_CACHE_HOME=str(cache), BLADEWATCH_CORES="2")
        assert built.exit_status == 0, built.output[-3000:]
        assert ("Starting full parse" in built.output) == (state == "empty")
        assert "Warning" not in built.output
        [own] = root.glob("output/dbt/target-*")
        assert compiled(own) == compiled(target)
        assert_same_results(all_results(root), all_results(plain))


@pytest.mark.slow
def test_it_does_without_a_cache_folder(tmp_path):
    (tmp_path / "file").touch()
    root = two_days(tmp_path / "farm")
    built = build(root, "--select", "+stg_turbines", XDG_CACHE_HOME=str(tmp_path / "file"))
    assert (built.record["status"], built.record["errors"]) == ("not_published", [])
