"""The order of docs/reference/architecture.md: nothing reads what comes after it."""

import ast
import re
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest
from farms import REPOSITORY

PACKAGE = REPOSITORY / "bladewatch"
SUBJECTS = [
    *("statistics", "landing", "staging", "preparation", "weekly", "studies", "watch"),
    *("lifetime", "energy", "blades", "overview", "publishing"),
]
# The package's parts. Those of one line may import each other.
LAYERS = [
    "__init__ _errors _names _project _signals _sql _units",
    "_farm",
    "_results",
    "readers",
    "methods",
    "_incremental",
    "_build",
    "_warehouse",
    "simulation",
    "_era5 _fleet _init _la_haute_borne _plan _report",
    "_cli __main__",
]
MOST_FILES = 20


def layer(module):
    part = [*module.split("."), "__init__"][1]
    [place] = [place for place, names in enumerate(LAYERS) if part in names.split()]
    return place


def subject(parts):
    """That of a file or module, from the first of its folders that is named after one."""
    if tuple(parts[:2]) == ("python_models", "checks"):
        parts = [parts[-1].removesuffix("_checks").replace("marts", "overview")]
    return next((name for part in parts if (name := part.lstrip("_")) in SUBJECTS), None)


def is_upward(reader, read):
    return bool(reader and read) and SUBJECTS.index(read) > SUBJECTS.index(reader)


def parts_of(path):
    return path.relative_to(REPOSITORY).with_suffix("").parts


def imported(code):
    """The package's modules that the code imports. A public method counts where it is defined."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name.startswith("bladewatch"))
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "Imports are absolute."
            for name in (each.name for each in node.names):
                if node.module == "bladewatch.methods":
                    yield getattr(import_module(node.module), name).__module__
                elif node.module.startswith("bladewatch"):
                    yield node.module if name == "__version__" else f"{node.module}.{name}"


def upward_imports(parts, code):
    module = ".".join(parts)
    for other in imported(code):
        if other.startswith("bladewatch"):
            is_lower = parts[0] == "bladewatch" and layer(other) > layer(module)
            leaves_methods = parts[1] == "methods" and layer(other) != layer(module)
            if is_lower or leaves_methods or is_upward(subject_of(module), subject_of(other)):
                yield f"{module} imports {other}"


def subject_of(module):
    parts = module.split(".")
    is_divided = parts[0] == "python_models" or parts[1:2] in (["_warehouse"], ["methods"])
    return subject(parts) if is_divided else None


@pytest.fixture(scope="module")
def models():
    paths = [*REPOSITORY.glob("models/**/*.sql"), *REPOSITORY.glob("python_models/**/*.py")]
    return {path.stem: path for path in paths}


def upward_refs(path, code, models):
    for name in re.findall(r"""ref\(['"](\w+)['"]\)""", code):
        if name in models and is_upward(subject(parts_of(path)), subject(parts_of(models[name]))):
            yield f"{path.stem} reads {name}"


def test_no_import_runs_upward():
    paths = [*PACKAGE.rglob("*.py"), *REPOSITORY.glob("python_models/**/*.py")]
    found = [each for p in paths for each in upward_imports(parts_of(p), p.read_text("utf-8"))]
    assert found == []


@pytest.mark.parametrize(
    ("module", "code"),
    [
        ("bladewatch/_farm/schema", "from bladewatch.readers._store import SCHEMA"),
        ("bladewatch/_warehouse/weekly/weeks", "from bladewatch.methods import change_chart"),
        ("bladewatch/_warehouse/watch/wear", "import bladewatch.simulation"),
        ("bladewatch/methods/_studies/binning", "from bladewatch.methods._watch import ewma_chart"),
        ("bladewatch/methods/_studies/binning", "from bladewatch._sql import literal"),
        ("python_models/studies/trial", "from bladewatch._warehouse.watch.wear import fit"),
    ],
)
def test_an_upward_import_is_seen(module, code):
    assert list(upward_imports(Path(module).parts, code))


def test_every_model_has_a_subject_and_no_ref_runs_upward(models):
    assert [name for name, path in models.items() if not subject(parts_of(path))] == []
    found = [e for p in models.values() for e in upward_refs(p, p.read_text("utf-8"), models)]
    assert found == []
    assert list(upward_refs(models["int_cases"], "{{ ref('fitted_changes') }}", models))


def test_every_python_model_asks_to_be_cached(models):
    codes = {name: path.read_text("utf-8") for name, path in models.items() if path.suffix == ".py"}
    assert [name for name, code in codes.items() if 'materialized="cached"' not in code] == []


def test_every_folder_of_methods_and_fits_is_a_subject():
    folders = [*PACKAGE.glob("methods/*/__init__.py"), *PACKAGE.glob("_warehouse/*/__init__.py")]
    assert [path for path in folders if not subject(parts_of(path))] == []


def test_no_folder_grows_past_a_screen():
    trees = ("bladewatch", "macros", "models", "python_models", "tests")
    paths = [p for t in trees for p in (REPOSITORY / t).rglob("*") if p.suffix in (".py", ".sql")]
    counts = Counter(path.parent for path in paths)
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}


def test_every_package_says_what_belongs_in_it():
    for folder in {path.parent for path in PACKAGE.rglob("*.py")}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
