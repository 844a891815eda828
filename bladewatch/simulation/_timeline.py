"""The ten-minute grid that everything is simulated on, and the random series that live on it."""

import zlib
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

INTERVAL_S = 600
DAY_S = 86_400
INTERVALS_PER_HOUR = 6
INTERVALS_PER_DAY = 144
YEAR_DAYS = 365.25


@dataclass(frozen=True)
class Timeline:
    """Whole UTC days from `start`, in ten-minute intervals."""

    start: date
    days: int

    @property
    def count(self) -> int:
        return self.days * INTERVALS_PER_DAY

    @property
    def interval_starts(self) -> NDArray[np.datetime64]:
        return self.timestamps(np.arange(self.count) * INTERVAL_S)

    @property
    def elapsed_days(self) -> Floats:
        """Days from the start to the middle of each interval."""
        return (np.arange(self.count) + 0.5) / INTERVALS_PER_DAY

    def day_number(self, day: date) -> int:
        return (day - self.start).days

    def timestamps(self, seconds: Integers) -> NDArray[np.datetime64]:
        """The times that lie `seconds` after the start."""
        stamps: NDArray[np.datetime64] = seconds.astype("m8[s]") + np.datetime64(self.start, "us")
        return stamps


@dataclass(frozen=True)
class Streams:
    """Random numbers by name.

    Each name has a generator of its own that is read forwards in time. So nothing that one part of
    the simulation draws can disturb another, and a longer run begins as the shorter one did.
    """

    seed: int
    timeline: Timeline
    scope: str = ""

    def within(self, scope: str) -> Self:
        return replace(self, scope=f"{self.scope}/{scope}")

    def generator(self, name: str) -> np.random.Generator:
        return np.random.default_rng([self.seed, zlib.crc32(f"{self.scope}/{name}".encode())])

    def constant(self, name: str) -> float:
        """One standard normal value."""
        return float(self.generator(name).standard_normal())

    def white(self, name: str) -> Floats:
        """An independent standard normal value for each interval."""
        return self.generator(name).standard_normal(self.timeline.count)

    def wander(self, name: str, *, hours: float = 0, days: float = 0) -> Floats:
        """A standard normal value for each interval, whose memory fades over the time given.

        A slow series is drawn at coarse knots and interpolated, which is quicker and leaves it
        smooth from one interval to the next.
        """
        memory = hours * INTERVALS_PER_HOUR + days * INTERVALS_PER_DAY
        step = max(1, int(memory / 12))
        shocks = self.generator(name).standard_normal(self.timeline.count // step + 2)
        kept = np.exp(-step / memory)
        shocks[1:] *= np.sqrt(1 - kept**2)
        knots = lfilter([1.0], [1.0, -kept], shocks)
        between = knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(step) / step)
        series: Floats = between.ravel()[: self.timeline.count]
        return series

    def arrivals(self, name: str, per_year: float) -> list[tuple[int, np.random.Generator]]:
        """Poisson events: the second each starts at, and a generator for its other details."""
        gaps = self.generator(name)
        events: list[tuple[int, np.random.Generator]] = []
        second = 0
        while True:
            second += int(gaps.exponential(YEAR_DAYS * DAY_S / per_year))
            if second >= self.timeline.days * DAY_S:
                return events
            events.append((second, self.generator(f"{name}/{len(events)}")))


def lagged(target: Floats, hours: float) -> Floats:
    """First-order response to `target` with the time constant given, starting settled."""
    kept = np.exp(-1 / (hours * INTERVALS_PER_HOUR))
    response: Floats = lfilter([1 - kept], [1.0, -kept], target - target[0]) + target[0]
    return response
