"""One build at a time. The system frees the lock when its process ends, however that happens."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import BaseFileLock, FileLock, Timeout

from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder


class AlreadyRunningError(FarmError):
    """Another build of the farm holds the lock."""


def lock_farm(farm: FarmFolder, wait: bool = False) -> BaseFileLock:
    """Returns the lock, which is held."""
    farm.create_output()
    lock = FileLock(farm.output / "build.lock", thread_local=False)
    try:
        lock.acquire(blocking=wait)
    except Timeout:
        raise AlreadyRunningError(
            f"a build of {farm.root} is already running. It will publish when it ends."
        ) from None
    return lock


@contextmanager
def locked(farm: FarmFolder, wait: bool = False) -> Iterator[None]:
    lock = lock_farm(farm, wait)
    try:
        yield
    finally:
        lock.release()
