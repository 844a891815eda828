"""Built farms that several test files read. Each is built once, however many workers there are."""

import json
import os

import handmade
import pytest
import tutorial
import yaml
from farms import Built, bladewatch, build, shared_data, write_farm
from filelock import FileLock


def example(name, root, *options):
    done = bladewatch("example", name, root, *options)
    assert done.returncode == 0, done.stdout
    return root


def only(root, *methods, trial_count=4):
    """Spares a test of something else the costly methods and trials."""
    config = yaml.safe_load((root / "farm.yml").read_text())
    for study in config["studies"]:
        for key in ("further_periods", "window_lengths", "turbine_pairs"):
            study.pop(key, None)
        if "toggle" not in study:
            study["methods"] = list(methods)
    config["settings"] = {"trial_count": trial_count, "costly_trial_count": 0}
    (root / "farm.yml").write_text(yaml.safe_dump(config))
    return root


def once(factory, name, make):
    base = factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "shared"
    folder.mkdir(exist_ok=True)
    root, outcome = folder / name, folder / f"{name}.json"
    with FileLock(folder / f"{name}.lock"):
        if not outcome.exists():
            built = make(root)
            outcome.write_text(json.dumps([built.exit_status, built.output]))
    built = Built(root, *json.loads(outcome.read_text()))
    assert built.exit_status == 0, built.record["errors"]
    return built


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """The handmade farm, built in an awkwardly named folder on a machine far from UTC."""

    def make(root):
        write_farm(root, handmade.files(), handmade.CONFIG)
        return build(root, with_manifest=True, TZ="America/New_York")

    return once(tmp_path_factory, "O'Neill's [farm] #1 ø", make)


@pytest.fixture(scope="session")
def real(tmp_path_factory):
    """La Haute Borne, written and built by the tutorial's commands."""
    source = shared_data("la_haute_borne")

    def make(root):
        written = bladewatch(*tutorial.arguments("example", root), "--from", source)
        assert written.returncode == 0, written.stdout
        done = bladewatch(*tutorial.arguments("build", root), "--write-json")
        return Built(root, done.returncode, done.stdout)

    return once(tmp_path_factory, "real", make)


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    def make(root):
        only(example("simulated", root), "iec_binning", "neighbour_model")
        return build(root, with_manifest=True)

    return once(tmp_path_factory, "simulated", make)
