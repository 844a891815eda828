"""The manual's links lead somewhere, and its page on Python is whole and runs."""

import pkgutil
import re
from importlib import import_module

import pytest
from farms import REPOSITORY

import bladewatch

README = REPOSITORY / "README.md"
PAGES = [README, *sorted((REPOSITORY / "docs").rglob("*.md"))]
PYTHON_PAGE = (REPOSITORY / "docs/reference/python.md").read_text("utf-8")
CODE_BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)


def prose(page):
    return CODE_BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from the headings, where a repeated one gets a number."""
    headings = re.findall(r"^#+ (.+)", re.sub(r"\]\([^)]*\)", "", prose(page)), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
    counts = [names[:place].count(name) for place, name in enumerate(names)]
    return {f"{name}-{count}" if count else name for name, count in zip(names, counts, strict=True)}


def links(page):
    for target in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def broken_links(page):
    return [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_resolves(page):
    assert broken_links(page) == []


def test_a_broken_link_is_seen(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A `title`?\n[a](#a-title) [b](#code) [c](gone.md)\n```sh\n# code\n```\n")
    assert broken_links(page) == ["page.md#code", "gone.md#"]


def test_the_readme_lists_every_page():
    listed = {path for path, _ in links(README)}
    assert [page.name for page in PAGES[1:] if page.resolve() not in listed] == []


def test_the_manual_and_the_makefile_name_the_same_benchmarks():
    rules = (REPOSITORY / "benchmarks/benchmarks.mk").read_text("utf-8")
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    targets = re.findall(r"^(bench-\w+):", rules, re.MULTILINE)
    assert set(re.findall(r"make (bench-\w+)", manual)) == set(targets)


def test_the_python_page_has_every_public_name():
    parts = [each.name for each in pkgutil.iter_modules(bladewatch.__path__)]
    modules = [bladewatch, *(import_module(f"bladewatch.{p}") for p in parts if p[0] != "_")]
    public = {name for module in modules for name in module.__all__}
    assert public - set(re.findall(r"`(?:bladewatch\.)?(\w+)`", PYTHON_PAGE)) == set()


def test_the_python_examples_run_and_find_the_planted_loss():
    names = {}
    for language, code in CODE_BLOCK.findall(PYTHON_PAGE):
        if language == "python":
            exec(code, names)
    assert names["found"].lower_pct < names["found"].upper_pct < 0
    assert names["split"].turbine_pct < 0
