"""The tutorial's commands work, and give what it shows. The fixture `real` runs the first two."""

import gzip
import json
import os
import re
import shutil
import sys
import urllib.request
from subprocess import PIPE, Popen

import tutorial
import yaml
from browsing import tool


def without_figures(text):
    """The words stay true while a method's figures move by a digit."""
    return re.sub(r"[+-]?\d[\d.,]*\d", "#", text).split()


def test_every_command_of_the_page_is_one_that_is_run():
    commands = tutorial.commands()
    assert [words[:2] for words in commands] == [
        ["bladewatch", name] for name in ("example", "build", "report")
    ]
    assert all(tutorial.FARM in words for words in commands)


def test_the_example_writes_what_the_page_shows(real):
    [rows] = tutorial.blocks("csv")
    with gzip.open(next((real.root / "scada").iterdir()), "rt", encoding="utf-8") as scada:
        assert scada.read(len(rows)) == rows
    [study] = map(yaml.safe_load, tutorial.blocks("yaml"))
    assert study["studies"] == yaml.safe_load((real.root / "farm.yml").read_text())["studies"]


def test_the_build_ends_as_the_page_shows(real):
    [screen] = tutorial.blocks("text")
    shown, printed = (text.rpartition("Next: ")[0] for text in (screen, real.output))
    assert without_figures(printed[printed.index("La Haute Borne: ") :]) == without_figures(shown)
    assert re.findall(r"R80\d+", printed) == re.findall(r"R80\d+", shown)


def test_the_report_is_served_with_the_pages_that_the_tutorial_opens(real, request, tmp_path):
    tool("npm")
    # Other tests read the shared farm's own site meanwhile. The compiled pages are theirs.
    (output := tmp_path / tutorial.FARM / "output").mkdir(parents=True)
    shutil.copy(real.root / "output" / "results.duckdb", output)
    environment = os.environ | {"XDG_CACHE_HOME": str(request.config.cache.mkdir("report"))}
    arguments = [*tutorial.arguments("report", tutorial.FARM), "--port", "0"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    command = [sys.executable, "-m", "bladewatch", *arguments]
    with Popen(command, cwd=tmp_path, env=environment, stdout=PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if "Serving" in line).split()[1]
            assert json.load(direct.open(f"{address}data/manifest.json"))["renderedFiles"]
            for pattern in ("studies/year-on-year-*", "turbines/r80711-*"):
                [page] = (output / "report").glob(pattern)
                assert b"_app/" in direct.open(f"{address}{page.parent.name}/{page.name}/").read()
        finally:
            server.terminate()
