"""Build each farm of a fleet, here or on a Dask cluster. One that fails leaves the others alone."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress

import loky

from bladewatch._build.lock import AlreadyRunningError, locked
from bladewatch._build.record import BuildRecord
from bladewatch._build.resources import CORES_VARIABLE
from bladewatch._build.runner import run_build
from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._incremental.workers import connect


def build_farms(
    farms: Sequence[FarmFolder], jobs: int, scheduler: str | None
) -> Iterator[tuple[FarmFolder, str | None]]:
    """Each farm as it ends, with its error if it did not publish."""
    cores: int | None
    with ExitStack() as stack:
        if scheduler:
            client = stack.enter_context(connect(scheduler))
            pool, cores = client.get_executor(pure=False), 1
        else:
            pool = ThreadPoolExecutor(jobs)
            stack.callback(pool.shutdown, cancel_futures=True)  # Ctrl+C starts no further farm.
            cores = max(loky.cpu_count() // jobs, 1) if jobs > 1 else None
        running = {pool.submit(_build, farm, cores): farm for farm in farms}
        for done in as_completed(running):
            # Dask gives up on a task whose workers keep dying.
            error = done.exception()
            yield running[done], repr(error) if error else done.result()


def _build(farm: FarmFolder, cores: int | None) -> str | None:
    try:
        record = _build_when_free(farm, {CORES_VARIABLE: str(cores)} if cores else {})
    except (FarmError, OSError) as error:
        return str(error)
    return None if record.status == "published" else record.first_error or "Nothing was published."


def _build_when_free(farm: FarmFolder, variables: dict[str, str]) -> BuildRecord:
    """If a worker died under this task, the build that it had started may still be running.

    One that publishes meanwhile stands, or its new findings would be gone from last_build.json.
    """
    farm.require_config()
    earlier = BuildRecord.read(farm)
    while True:
        with locked(farm, wait=True):
            latest = BuildRecord.read(farm)
            if latest and latest != earlier and latest.status == "published":
                return latest
            log = (farm.output / "build.log").open("wb")
        with log, suppress(AlreadyRunningError):
            return run_build(farm, ["--no-use-colors"], variables, log)
