"""How far a long step is: a bar in a terminal, and a plain line now and then in a log."""

import sys
import time
from typing import Self

from tqdm import tqdm

_BAR_AFTER_S, _LINE_EVERY_S = 3, 30


class Progress:
    def __init__(self, name: str, total: int, unit: str) -> None:
        self._name, self._total, self._unit = name, total, unit
        self._done, self._last_line = 0, time.monotonic()
        self._bar = tqdm(
            desc=name,
            total=total,
            unit=f" {unit}",
            delay=_BAR_AFTER_S,
            leave=False,
            disable=not sys.stderr.isatty(),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()

    def advance(self, count: int = 1) -> None:
        self._done += count
        self._bar.update(count)
        if self._bar.disable and time.monotonic() - self._last_line >= _LINE_EVERY_S:
            self._last_line = time.monotonic()
            sys.stderr.write(f"{self._name}: {self._done} of {self._total} {self._unit}\n")
