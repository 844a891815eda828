"""Where fits run: in this process, in others on this machine, or on a Dask cluster."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from bladewatch._incremental.cluster import Cluster
from bladewatch._incremental.processes import LocalPool, Standby

T = TypeVar("T")

# A new process takes about this long to import the libraries, which a small build never earns back.
_WORTH_PROCESSES_S = 3


class Workers:
    """Raises `FarmError` if there is a scheduler and it cannot be used."""

    def __init__(self, cores: int = 1, scheduler: str | None = None) -> None:
        self._pool: Cluster | LocalPool | None = Cluster(scheduler) if scheduler else None
        self._cores, self._own_seconds, self._lock = cores, 0.0, threading.Lock()

    @property
    def count(self) -> int:
        return self._pool.thread_count if isinstance(self._pool, Cluster) else self._cores

    def submit(self, function: Callable[..., T], *arguments: Any) -> "Future[T]":
        with self._lock:
            if not self._pool and self._cores > 1 and self._own_seconds > _WORTH_PROCESSES_S:
                self._pool = LocalPool(self._cores)
        if self._pool:
            return self._pool.submit(function, *arguments)
        started = time.monotonic()
        done = Standby.submit(function, *arguments)
        done.result()
        self._own_seconds += time.monotonic() - started
        return done

    def close(self) -> None:
        Standby.close()
        if self._pool:
            self._pool.shutdown()
