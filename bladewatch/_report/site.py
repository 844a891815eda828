"""Put a farm's site together, and move it into place."""

import re
import shutil
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.replacing import replace
from bladewatch._report.pages import REPORTS_DIR, compiled_pages
from bladewatch._report.sources import write_sources
from bladewatch._results import require_results

# SvelteKit's router knows a page by its folder's address, and people also link to the file.
_WITHOUT_FILE_NAME = (
    "<script>history.replaceState(history.state, '', "
    r"location.href.replace(/\/index\.html(?=$|[?#])/, '/'))</script>"
)


def build_site(farm: FarmFolder, say: Callable[[str], None]) -> None:
    """Whatever goes wrong, the previous site stays."""
    require_results(farm)
    draft, previous = farm.report.with_suffix(".draft"), farm.report.with_suffix(".previous")
    with FileLock(farm.report.with_suffix(".lock")):
        _restore(farm, previous)  # After a kill between the two moves below.
        for leftover in (draft, previous):
            shutil.rmtree(leftover, ignore_errors=True)
        try:
            _assemble(farm, draft, say)
            if farm.report.exists():
                replace(farm.report, previous, held=farm.report)
            replace(draft, farm.report)
            shutil.rmtree(previous, ignore_errors=True)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
            _restore(farm, previous)


def _restore(farm: FarmFolder, previous: Path) -> None:
    if previous.exists() and not farm.report.exists():
        replace(previous, farm.report)


def _assemble(farm: FarmFolder, site: Path, say: Callable[[str], None]) -> None:
    addresses = write_sources(farm, site)
    shutil.copytree(compiled_pages(say), site, dirs_exist_ok=True)
    for page in (REPORTS_DIR / "pages").glob("*/index.md"):
        addresses.append(page.parent.name)
    # With a file at every address, any static server will do.
    shell = (site / "index.html").read_text(encoding="utf-8")
    for address in ["", *addresses]:
        folder = site / address.strip("/")
        folder.mkdir(parents=True, exist_ok=True)
        depth = len(folder.relative_to(site).parts)
        (folder / "index.html").write_text(_relative(shell, depth), encoding="utf-8")


def _relative(shell: str, depth: int) -> str:
    """SvelteKit's page, for `depth` folders down in a site that may lie under any path."""
    root = "../" * depth or "./"
    # The manifest only names Evidence's icons, at the root of the host.
    shell = re.sub(r'<link rel="manifest"[^>]*>', "", shell)
    shell = shell.replace("</head>", f"{_WITHOUT_FILE_NAME}</head>")
    shell = re.sub(r'(href="|import\(")/', rf"\1{root}", shell)
    return shell.replace('base: ""', f'base: new URL("{root}", location).pathname.slice(0, -1)')
