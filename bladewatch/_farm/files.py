"""Find a farm's input files."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from bladewatch._signals import sources

FOLDERS = tuple(source for source in sources() if source not in ("turbines", "alarm_codes"))


@dataclass(frozen=True)
class FarmFile:
    folder: str  # the source that its place in the farm implies
    name: str
    path: Path


def list_files(root: Path, folder: str) -> list[FarmFile]:
    """A source's files, in every folder below its own."""
    if folder == "turbines":
        paths = [
            p for p in root.iterdir() if p.name.lower().startswith("turbines.") and p.is_file()
        ]
        paths = [path for path in paths if not path.name.endswith(("~", ".bak"))]
    else:
        tops = [top for top in root.iterdir() if top.name.lower() == folder]
        paths = [path for top in tops for path in _walk(top, set())]
    # A name that is not valid Unicode still has to be stored and shown.
    names = [
        os.fsencode(p.relative_to(root).as_posix()).decode(errors="backslashreplace") for p in paths
    ]
    files = [FarmFile(folder, name, path) for name, path in zip(names, paths, strict=True)]
    return sorted((file for file in files if not is_hidden(file.name)), key=lambda file: file.name)


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Files below a folder, through links, but never round a loop of them."""
    if folder.is_dir() and folder.resolve() not in seen:
        seen.add(folder.resolve())
        for path in sorted(folder.iterdir()):
            yield from _walk(path, seen) if path.is_dir() else [path]


def is_hidden(path: str) -> bool:
    """Hidden files, office lock files, and what macOS and Windows leave in folders."""
    return any(
        part != ".."
        and (
            part.startswith((".", "~$"))
            or part.lower() in ("__macosx", "thumbs.db", "desktop.ini", "_success")
        )
        for part in PurePosixPath(path).parts
    )


def stamp(path: Path) -> str:
    """The change time moves with any write, even one that keeps the size and modification time."""
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
