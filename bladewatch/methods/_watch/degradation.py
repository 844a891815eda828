"""Slow decline: its rate, and how far it has come."""

from collections.abc import Mapping, Sequence

import numpy as np

from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR, WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._watch.change_scan import combine_views
from bladewatch.methods._watch.change_shapes import Measurement, Shape, WeeklyFits
from bladewatch.methods._weekly.weekly_noise import WeeklyNoise, WeeklySeries

# In less than a year, a trend cannot be told from the season.
MIN_TREND_WEEKS = WHOLE_WEEKS_PER_YEAR
# Judgements: half a year averages the weather out and is still recent, and under a month is no
# level.
_LEVEL_WEEKS = 26
MIN_LEVEL_WEEKS = 4
# A judgement: a farm's anemometers age together, and a reanalysis drifts, by amounts that no record
# shows.
UNSEEN_PCT_PER_YEAR = 0.5


def degradation_rate(
    views: Mapping[str, WeeklySeries],
    noises: Mapping[str, WeeklyNoise],
    span: tuple[int, int],
    other_changes: Sequence[Shape] = (),
) -> Measurement | None:
    """The slope of one or two views of power over a span of weeks, in % a year.

    `other_changes` are known not to be wear, and are fitted beside it. None under a year.
    """
    first, end = span
    views = {name: view.between(first, end) for name, view in views.items()}
    if not any(len(v.weeks) and np.ptp(v.weeks) + 1 >= MIN_TREND_WEEKS for v in views.values()):
        return None
    total = _measure(views, noises, Shape(first, end - first), other_changes)
    years = (end - first) / WEEKS_PER_YEAR
    return total and Measurement(total.size / years, total.error / years)


def change_since(
    views: Mapping[str, WeeklySeries],
    noises: Mapping[str, WeeklyNoise],
    span: tuple[int, int],
    other_changes: Sequence[Shape] = (),
    settled_week: int = 0,
) -> Measurement | None:
    """The last half year of a span against its first, in %, whatever the path between them.

    The last half year begins no earlier than `settled_week`, when the latest change was complete.
    """
    first, end = span
    recent = min(max(end - _LEVEL_WEEKS, settled_week, (first + end) // 2), end - MIN_LEVEL_WEEKS)
    views = {name: view.between(first, end) for name, view in views.items()}
    # Free to bend every half year, but not to jump, so that the other changes still show.
    bends = range(min(first + _LEVEL_WEEKS, (first + recent) // 2), recent, _LEVEL_WEEKS)
    path = [Shape(week, _LEVEL_WEEKS, recent) for week in bends]
    return _measure(views, noises, Shape(recent), [*path, *other_changes])


def _measure(
    views: Mapping[str, WeeklySeries],
    noises: Mapping[str, WeeklyNoise],
    shape: Shape,
    other_changes: Sequence[Shape],
) -> Measurement | None:
    fits = WeeklyFits(views, {name: noises[name] for name in views})
    found = [each for name in views if (each := fits.measure(name, shape, other_changes))]
    if not found:
        return None
    informations = [np.array(each.error**-2) for each in found]
    scores = [each.size * weight for each, weight in zip(found, informations, strict=True)]
    size, error = combine_views(scores, informations)
    return Measurement(float(size), float(error))
