"""The statistical libraries, each imported at its first use.

Together they take over a second, which a process that hands its fits to others never needs.
"""

import threading
from importlib import import_module
from typing import Any

# Their parts import each other, which can deadlock if two threads begin at different ends.
_ONE_AT_A_TIME = threading.RLock()


class _Module:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Such as those that pickle and doctest look for.
            raise AttributeError(name)
        with _ONE_AT_A_TIME:
            found = getattr(import_module(self._name), name)
        setattr(self, name, found)
        return found


hierarchy = _Module("scipy.cluster.hierarchy")
linalg = _Module("scipy.linalg")
ndimage = _Module("scipy.ndimage")
neighbors = _Module("sklearn.neighbors")
optimize = _Module("scipy.optimize")
seasonal = _Module("statsmodels.tsa.seasonal")
signal = _Module("scipy.signal")
sparse = _Module("scipy.sparse")
spatial = _Module("scipy.spatial")
special = _Module("scipy.special")
stats = _Module("scipy.stats")
