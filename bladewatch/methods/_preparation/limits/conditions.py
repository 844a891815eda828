"""The conditions in which a limit holds."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

# Judgements: a pattern has been met, and been left, on so many days; with fewer, chance finds one.
_MIN_DAYS = 5
# Judgements: so many held hours may lie outside, and so many free ones inside. Summer time moves
# a night by an hour, and an hour's mean direction is not each record's.
_MOST_MISSED, _MOST_FREE_INSIDE = 0.1, 0.15
_SECTOR_DEG = 10
# The columns that a condition reads, beside the time.
READINGS = ["direction_deg", "temperature_c"]
# Judgements: the air's temperature is not the nacelle's, vanes scatter, and clocks change.
_MARGINS = {"hour_of_day": 1.0, "direction": 10.0, "temperature": 1.0}
_TURNS = {"hour_of_day": 24, "direction": 360}
# A judgement: an hour with this share of the held hours belongs to the night, whatever else it has.
_EDGE_SHARE = 0.02


@dataclass(frozen=True)
class Condition:
    """From `start` up to `end`, round the clock or compass. A temperature has only one of them."""

    pattern: str = "always"
    start: float | None = None
    end: float | None = None

    def holds(self, hours: pd.DataFrame) -> np.ndarray:
        if self.pattern == "always":
            return np.ones(len(hours), dtype=bool)
        values = _readings(hours, self.pattern)
        start = -np.inf if self.start is None else self.start
        end = np.inf if self.end is None else self.end
        is_from, is_to = values >= start, values < end
        return np.asarray(is_from & is_to if start < end else is_from | is_to)

    def widened(self, held: pd.DataFrame) -> "Condition":
        """So that it takes in all in which the limit could bind."""
        if self.pattern == "hour_of_day" and self.start is not None and self.end is not None:
            shares = pd.Series(held.index.hour).value_counts(normalize=True)
            beside = (self.start - 1) % 24, self.end
            return self._moved(*(shares.get(hour, 0) > _EDGE_SHARE for hour in beside))
        return self._moved(*[_MARGINS.get(self.pattern, 0)] * 2)

    def core(self) -> "Condition":
        """Without its edges, at which the limit may not hold."""
        margin, turn = _MARGINS.get(self.pattern, 0), _TURNS.get(self.pattern)
        if turn and self.start is not None and self.end is not None:
            margin *= (self.end - self.start) % turn > 2 * margin
        return self._moved(-margin, -margin)

    def _moved(self, earlier: float, later: float) -> "Condition":
        turn = _TURNS.get(self.pattern)
        start, end = (
            None if edge is None else float((edge + step) % turn if turn else edge + step)
            for edge, step in ((self.start, -float(earlier)), (self.end, float(later)))
        )
        return Condition(self.pattern, start, end)


def _readings(hours: pd.DataFrame, pattern: str) -> np.ndarray:
    if pattern == "hour_of_day":
        return np.asarray(hours.index.hour, dtype=float)
    return np.asarray(hours["direction_deg" if pattern == "direction" else "temperature_c"])


def best_condition(held: pd.DataFrame, free: pd.DataFrame) -> Condition | None:
    """The simplest that parts the hours at a limit from those above it, if any does."""
    if min(hours.index.normalize().nunique() for hours in (held, free)) < _MIN_DAYS:
        return None
    fitting = [
        (missed + inside, place, condition)
        for place, condition in enumerate(_candidates(held, free))
        for missed, inside in [(1 - condition.holds(held).mean(), condition.holds(free).mean())]
        if missed <= _MOST_MISSED
        and inside <= _MOST_FREE_INSIDE
        and inside * len(free) <= 2 * _MOST_FREE_INSIDE * len(held)
    ]
    return min(fitting)[2] if fitting else None


def _candidates(held: pd.DataFrame, free: pd.DataFrame) -> Iterator[Condition]:
    """The best range of each pattern."""
    for pattern, width, count in (("hour_of_day", 1, 24), ("direction", _SECTOR_DEG, 36)):
        gain = np.zeros(count)
        for hours, sign in ((held, 1), (free, -1)):
            values = _readings(hours, pattern)
            bins = (values[np.isfinite(values)] // width).astype(int) % count
            gain += sign * np.bincount(bins, minlength=count) / len(hours)
        summed = np.r_[0, np.tile(gain, 2).cumsum()]
        firsts, lengths = np.arange(count), np.arange(1, count - 2)[:, None]
        gains = (summed[firsts + lengths] - summed[firsts]).round(9)
        # Of equally good ranges, the shortest, and then the last.
        row, column = np.unravel_index(gains[:, ::-1].argmax(), gains.shape)
        first, length = count - 1 - int(column), int(row) + 1
        yield Condition(pattern, first * width, (first + length) % count * width)
    if held["temperature_c"].notna().any():
        low, high = held["temperature_c"].quantile([_EDGE_SHARE, 1 - _EDGE_SHARE])
        yield Condition("temperature", start=np.floor(low))
        yield Condition("temperature", end=np.ceil(high))
