"""Other processes on this machine, which end with this one."""

import os
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any, ClassVar, TypeVar, cast

import loky

T = TypeVar("T")

ONE_BLAS_THREAD = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
ONE_THREAD = ONE_BLAS_THREAD | {"OMP_NUM_THREADS": "1"}
# loky replaces a worker that has grown by so many bytes, and the new one imports the libraries
# again. A judgement: a small farm's fits pass loky's own 300 MB, and not this.
_SWOLLEN = {"LOKY_MAX_MEMORY_LEAK_SIZE": "5e8"}


def local_processes(
    count: int, warm_up: Callable[[], None] | None = None
) -> loky.ProcessPoolExecutor:
    # loky replaces a worker that a large task has left swollen. That is no fault.
    warnings.filterwarnings("ignore", "A worker was restarted")
    return loky.ProcessPoolExecutor(
        count, initializer=_begin, initargs=(os.getpid(), warm_up), env=ONE_THREAD | _SWOLLEN
    )


class Standby:
    """One process that imports the slow libraries while dbt starts, and then does their work.

    Where none was started, the work is done here.
    """

    _process: ClassVar[loky.ProcessPoolExecutor | None] = None

    @classmethod
    def start(cls, warm_up: Callable[[], None]) -> None:
        cls._process = local_processes(1, warm_up)
        cls._process.submit(os.getpid)  # Its first task starts it.

    @classmethod
    def submit(cls, function: Callable[..., T], *arguments: Any) -> Future[T]:
        if cls._process:
            return cast(Future[T], cls._process.submit(function, *arguments))
        done = Future[T]()
        done.set_result(function(*arguments))
        return done

    @classmethod
    def close(cls) -> None:
        if process := cls._process:
            cls._process = None
            process.shutdown(kill_workers=True)


class LocalPool:
    """So many processes. The standby is one of them, since it has the libraries already."""

    def __init__(self, count: int) -> None:
        standby = [Standby._process] if Standby._process else []
        self._others = local_processes(count - len(standby))
        self._waiting, self._free = (
            ThreadPoolExecutor(count),
            SimpleQueue[loky.ProcessPoolExecutor](),
        )
        for each in standby + [self._others] * (count - len(standby)):
            self._free.put(each)

    def submit(self, function: Callable[..., T], *arguments: Any) -> Future[T]:
        def run() -> T:
            processes = self._free.get()
            try:
                return cast(T, processes.submit(function, *arguments).result())
            finally:
                self._free.put(processes)

        return self._waiting.submit(run)

    def shutdown(self) -> None:
        self._waiting.shutdown(cancel_futures=True)
        self._others.shutdown()


def _begin(parent: int, warm_up: Callable[[], None] | None) -> None:
    """A build that is killed cannot end its workers, so they watch for that."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    if warm_up:
        warm_up()
