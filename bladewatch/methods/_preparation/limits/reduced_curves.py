"""Hours of the day in which a turbine's whole curve lies lower, as in a noise mode.

The air's stability moves the curves of La Haute Borne and Kelmarsh by up to 12 % from day to night,
but by under 2 % in half an hour. So a mode is known by its edges: the curve falls at one time of
the clock, and rises at another, day after day.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bladewatch.methods._preparation.limits.conditions import Condition

# Judgements, from the figures above. A day's edges scatter by about 5 %.
_LEAST_STEP = 0.04
_MIN_DAYS = 10
_MIN_T = 4.5
_SLOTS = 48
_WINDOW_SLOTS = range(6, 31)
# Judgements: no single step, iced or stopping, counts for more than this. Raised blades count as a
# step, since a mode may cost little power.
_LARGEST_STEP = 0.3
_PITCHED_STEP = 0.15
# A judgement: a turbine has a mode each season, and as many runs that turn out to be none.
_TRIES_A_YEAR = 8
# A judgement: summer time moves a mode by an hour, and a calm can hide it for this long.
_SAME_MODE_GAP = pd.Timedelta(days=21)


@dataclass(frozen=True)
class Mode:
    first_day: pd.Timestamp
    last_day: pd.Timestamp
    from_hour: int
    to_hour: int  # beyond 24 if it passes midnight

    @property
    def condition(self) -> Condition:
        return Condition("hour_of_day", self.from_hour % 24, self.to_hour % 24)


def reduced_hours(hours: pd.DataFrame) -> list[Mode]:
    modes: list[Mode] = []
    for mode in sorted(_modes(_steps(hours)), key=lambda mode: mode.first_day):
        if modes and mode.first_day - modes[-1].last_day <= _SAME_MODE_GAP:
            last = modes[-1]
            shift = (mode.from_hour - last.from_hour + 12) % 24 - 12
            end = last.from_hour + shift + mode.to_hour - mode.from_hour
            if abs(shift) <= 1 and abs(end - last.to_hour) <= 1:
                hours_of_both = last.from_hour + min(shift, 0), max(end, last.to_hour)
                modes[-1] = Mode(last.first_day, mode.last_day, *hours_of_both)
                continue
        modes.append(mode)
    return modes


def _steps(hours: pd.DataFrame) -> pd.DataFrame:
    """By day and half hour, how much the curve rose into it."""
    halves = []
    for half, minutes in (("early", 0), ("late", 30)):
        ratio = hours[f"{half}_ratio"]
        level = np.log(ratio.where(ratio > 0)) - _PITCHED_STEP * hours[f"{half}_pitched_share"]
        halves.append(level.set_axis(hours.index + pd.Timedelta(minutes=minutes)))
    levels = pd.concat(halves).sort_index().asfreq("30min")
    steps = levels.diff().clip(-_LARGEST_STEP, _LARGEST_STEP)
    slots = 2 * steps.index.hour + steps.index.minute // 30
    return steps.set_axis([steps.index.normalize(), slots]).unstack().reindex(columns=range(_SLOTS))


def _modes(days: pd.DataFrame) -> Iterator[Mode]:
    steps = days.to_numpy(copy=True)
    starts = np.repeat(np.arange(_SLOTS), len(_WINDOW_SLOTS))
    ends = starts + np.tile(_WINDOW_SLOTS, _SLOTS)
    gains, spans = np.zeros(len(starts)), np.zeros((len(starts), 2), int)
    slots, (falls, rises) = np.arange(_SLOTS), np.zeros((2, _SLOTS, len(days) + 1))
    for _ in range(_TRIES_A_YEAR * (len(days) // 365 + 1)):
        # Only the windows with an edge in the slots that were last tried have changed.
        stale = np.isin(starts, slots) | np.isin(ends % _SLOTS, slots)
        for summed, sign in ((falls, -1), (rises, 1)):
            summed[slots] = _summed(sign * steps[:, slots] - _LEAST_STEP).T
        gains[stale], spans[stale] = _best_runs(falls[starts[stale]] + rises[ends[stale] % _SLOTS])
        window = np.lexsort((spans[:, 1], -gains))[0]
        if gains[window] < _MIN_DAYS * _LEAST_STEP:
            return
        (begin, end), slots = spans[window], np.array([starts[window], ends[window] % _SLOTS])
        edges = steps[:, slots] * [-1, 1]
        if all(_is_step(edge) for edge in edges[begin:end].T):
            first, last = _dated(edges, int(begin), int(end))
            span = days.index[first], days.index[last - 1]
            yield Mode(*span, int(starts[window]) // 2, int(ends[window] + 1) // 2)
            steps[min(begin, first) : max(end, last), slots] = 0
        else:
            steps[begin:end, slots] = 0


def _best_runs(summed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each window's running sum of its edges beyond the least step, the run of days that adds
    most: that sum, and its first day and the one after its last."""
    gains = summed - np.minimum.accumulate(summed, axis=1)
    after = gains.argmax(axis=1)
    first = [end - own[end::-1].argmin() for own, end in zip(summed, after, strict=True)]
    return gains[range(len(gains)), after], np.c_[first, after]


def _summed(values: np.ndarray) -> np.ndarray:
    """Over the days before each, and over all."""
    return np.insert(np.nan_to_num(values).cumsum(axis=0), 0, 0, axis=0)


def _is_step(steps: np.ndarray) -> bool:
    steps = steps[np.isfinite(steps)]
    if len(steps) < _MIN_DAYS:
        return False
    return bool(steps.mean() > max(_LEAST_STEP, _MIN_T * steps.std() / np.sqrt(len(steps))))


def _dated(edges: np.ndarray, begin: int, end: int) -> tuple[int, int]:
    """Again, with each day counted for the level that it is nearer to. Calm days are shared."""
    summed = _summed(edges - np.nanmean(edges[begin:end]) / 2).sum(axis=1)
    middle = (begin + end) // 2
    before, after = summed[: middle + 1], summed[middle + 1 :]
    first = np.flatnonzero(before == before.min()).mean()
    last = np.flatnonzero(after == after.max()).mean()
    return round(first), middle + 1 + round(last)
