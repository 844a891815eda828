"""An installed Bladewatch carries its dbt project, and writes only into the farm."""

import shutil
import sys

import pytest
from farms import REPOSITORY, SCADA, Built, run, write_farm

PIP = (sys.executable, "-m", "pip", "--quiet")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def wheel(work):
    succeed(*PIP, "wheel", *OFFLINE, "--wheel-dir", work, REPOSITORY)
    return next(work.glob("*.whl"))


def git_url(work):
    if not (shutil.which("git") and (REPOSITORY / ".git").exists()):
        pytest.skip("this is not a git checkout")
    return f"git+{REPOSITORY.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_it_builds_a_farm_from_another_directory(source, tmp_path):
    site = tmp_path / "site"
    succeed(*PIP, "install", *OFFLINE, "--target", site, source(tmp_path))
    installed = set(site.rglob("*"))
    elsewhere = tmp_path / "elsewhere"
    farm = write_farm(elsewhere / "farm", {"scada/a.csv": SCADA})
    options = {"cwd": elsewhere, "PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}

    output = succeed(site / "bin" / "bladewatch", "build", "farm", **options)

    assert Built(farm, 0, output).rows("select sum(power_kw) from turbine_records") == [(300,)]
    assert str(site / "bladewatch" / "_dbt") in (farm / "output" / "dbt" / "dbt.log").read_text()
    assert set(site.rglob("*")) == installed
    assert [path.name for path in elsewhere.iterdir()] == ["farm"]
