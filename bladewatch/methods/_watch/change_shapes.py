"""With hindsight: the dates and sizes of the changes behind a chart's alarms."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.durations import WHOLE_WEEKS_PER_YEAR
from bladewatch.methods._statistics.libraries import linalg
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._watch.change_chart import FURTHER_LIMIT_SIGMAS, TEMPERATURES, Alarm
from bladewatch.methods._watch.change_scan import POWER_VIEWS
from bladewatch.methods._weekly.weekly_noise import WeeklyNoise, WeeklySeries

_Floats = NDArray[np.float64]

# A step in the middle of a week takes two.
STEP_RISE_WEEKS = (1, 2)

# The lengths that are tried. A judgement: each about half as long again, and last one still going
# on.
_RAMP_WEEKS = (8, 13, 20, 26, 39, 52, 78, 104, 156, 260, 10_000)
# Judgements, which bound the search: how long before its alarm's start a change may have begun, how
# many earlier changes may explain an alarm, and how often start and end are fitted in turn.
_LOOK_BACK_WEEKS = WHOLE_WEEKS_PER_YEAR
_EARLIER_CHANGES = 3
_REFIT_ROUNDS = 2
# What a more elaborate account must gain in chi-square. Judgements: the more dates it is free to
# choose from, the more it gains by chance.
_RAMP_COST, _END_COST, _LOGGED_END_COST, _SECOND_CHANGE_COST = 3, 10, 3, 6
# Judgements: no shape fits a large change exactly, so a redrawn one may miss a sixth of what a
# second would gain. It may never miss half.
_ALLOWED_SHORTFALL_DIVISOR, _MAX_SHORTFALL_DIVISOR = 6, 2
# Beyond any real chi-square, so that a shape which goes against its alarm is never chosen.
_CONTRARY_COST = 1e9
# In chi-square, 2 ln 10: a start is likely if it is a tenth as likely as the best.
_LIKELY_START = 4.6
# Judgements: a change has not ended if what is left is both certain and this share of it.
_LEFT_SIGMAS, _LEFT_SHARE = 3, 0.1
# A judgement: a fault's heat follows the load, so it need not fall by as much as it once rose.
_LEFT_HEAT_SHARE = 0.4
# Judgements: a size that rests on one week, or on less of its shape, is mostly extrapolated.
_MIN_CHANGED_WEEKS, _MIN_SEEN_STRENGTH = 2, 0.5
# A judgement: given shapes that are alike to this share count as one.
_ALIKE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Shape:
    """Grows from week `start` over `ramp_weeks`, and is gone from week `end` on."""

    start: int
    ramp_weeks: int = 1
    end: int | None = None

    def strength(self, weeks: NDArray[np.int64]) -> _Floats:
        return _strengths([self], weeks)[:, 0]

    @property
    def is_ramp(self) -> bool:
        """A step in the middle of a week takes two."""
        return self.ramp_weeks > STEP_RISE_WEEKS[-1]


def _strengths(shapes: Sequence[Shape], weeks: NDArray[np.int64]) -> _Floats:
    """A row per week and a column per shape."""
    start, ramp_weeks, end = np.array(
        [(each.start, each.ramp_weeks, np.inf if each.end is None else each.end) for each in shapes]
    ).T
    grown = np.clip((weeks[:, None] - start + 1) / ramp_weeks, 0, 1)
    strengths: _Floats = grown * (weeks[:, None] < end)
    return strengths


@dataclass(frozen=True)
class Measurement:
    size: float
    error: float


@dataclass(frozen=True)
class DatedChange:
    """`alarm` is the first that it raised. `likely_starts` are the earliest and latest week."""

    alarm: Alarm
    shape: Shape
    likely_starts: tuple[int, int]
    signals: frozenset[str]


class WeeklyFits:
    """Generalised least squares on each of a turbine's signals."""

    def __init__(
        self, series: Mapping[str, WeeklySeries], noises: Mapping[str, WeeklyNoise]
    ) -> None:
        self._weeks = {name: series[name].weeks for name in noises if len(series[name].weeks) > 1}
        self._roots = {name: series[name].whitener(noises[name]) for name in self._weeks}
        self._values = {name: series[name].values[weeks] for name, weeks in self._weeks.items()}
        self.end = max((int(weeks[-1]) + 1 for weeks in self._weeks.values()), default=0)

    def _sums(
        self, signal: str, tried: Sequence[Shape], given: Sequence[Shape], end: int
    ) -> tuple[_Floats, _Floats, float]:
        """Each tried shape's score and information, and what the given ones explain."""
        weeks = self._weeks.get(signal, np.empty(0, np.int64))
        if (count := int((weeks < end).sum())) < 2:
            return np.zeros(len(tried)), np.zeros(len(tried)), 0
        strengths = _strengths([*given, *tried], weeks[:count])
        columns = np.column_stack([self._values[signal][:count], strengths])
        root = self._roots[signal][:count, :count]
        white = linalg.solve_triangular(root, columns, lower=True, check_finite=False)
        values, known = white[:, 0], white[:, 1 : 1 + len(given)]
        white = white - known @ (np.linalg.pinv(known, rcond=_ALIKE_TOLERANCE) @ white)
        rest, shapes = white[:, 0], white[:, 1 + len(given) :]
        return rest @ shapes, (shapes**2).sum(axis=0), float(values @ values - rest @ rest)

    def explained(
        self, signals: Collection[str], tried: Sequence[Shape], given: Sequence[Shape], end: int
    ) -> tuple[_Floats, _Floats]:
        """The chi-square that each tried shape explains with the given ones, and its sign."""
        total, scores = np.zeros((2, len(tried)))
        for signal in sorted(signals):
            score, information, known = self._sums(signal, tried, given, end)
            total += known + score**2 / np.maximum(information, NEGLIGIBLE)
            scores += score
        return total, np.sign(scores)

    def measure(
        self, signal: str, shape: Shape, given: Sequence[Shape] = (), end: int | None = None
    ) -> Measurement | None:
        """None if the signal has no data on both sides of the change, before the week `end`."""
        [score], [information], _ = self._sums(signal, [shape], given, end or self.end)
        strength = shape.strength(self._weeks.get(signal, np.empty(0, np.int64)))
        if (
            information < NEGLIGIBLE
            or (strength > 0).sum() < _MIN_CHANGED_WEEKS
            or np.ptp(strength) < _MIN_SEEN_STRENGTH
        ):
            return None
        return Measurement(float(score / information), float(information**-0.5))


def date_changes(
    fits: WeeklyFits, alarms: Sequence[Alarm], work_weeks: Collection[int] = ()
) -> list[DatedChange]:
    """One change per alarm, except where an earlier change that went on or ended explains it.

    A change may end more readily in one of `work_weeks`, which are those of logged work.
    """
    changes: list[DatedChange] = []
    alarms = [
        alarm
        for earlier, alarm in zip([None, *alarms], alarms, strict=False)
        if not (earlier and _goes_on(earlier, alarm))
    ]
    for alarm, following in zip(alarms, [*alarms[1:], None], strict=False):
        end = max(following.start, alarm.week + 1) if following else fits.end
        signals = frozenset(POWER_VIEWS if alarm.signal == "power" else [alarm.signal])
        first_guess = DatedChange(alarm, Shape(alarm.start), (alarm.start, alarm.start), signals)
        new = _refit(fits, first_guess, changes, end, work_weeks)
        changes = _absorbed(fits, new, changes, end, work_weeks) or [*changes, new]
    for index, drawn in enumerate(changes):
        others = changes[:index] + changes[index + 1 :]
        change = _refit(fits, drawn, others, fits.end, work_weeks)
        sharper = _moved_with(fits, change.shape, [each.shape for each in others])
        if sharper - change.signals:
            widened = replace(change, signals=change.signals | sharper)
            dated = _refit(fits, widened, others, change.shape.end or fits.end, work_weeks)
            # A new gearbox need not run as warm as the old one did, so the end stays.
            shape = replace(dated.shape, end=change.shape.end)
            change = replace(change, shape=shape, likely_starts=dated.likely_starts)
        changes[index] = change
    return changes


def _moved_with(fits: WeeklyFits, shape: Shape, given: Sequence[Shape]) -> set[str]:
    """Steady signals that date a change better than the one that found it."""
    return {
        name
        for name in ("power_at_speed", "fine_pitch", *TEMPERATURES)
        if (found := fits.measure(name, shape, given))
        and abs(found.size) > FURTHER_LIMIT_SIGMAS * found.error
    }


def _goes_on(earlier: Alarm, alarm: Alarm) -> bool:
    """A change that is still growing when it is found raises a second alarm at once. So does one
    that a steadier signal showed before power could."""
    is_alike = (alarm.signal, alarm.sign) == (earlier.signal, earlier.sign)
    # Heat raises an alarm only if power fell with it.
    is_heat = earlier.signal in TEMPERATURES and (
        alarm.signal in TEMPERATURES or (alarm.signal, alarm.sign) == ("power", -1)
    )
    is_same_step = not (alarm.is_ramp or earlier.is_ramp) and (
        abs(alarm.start - earlier.start) <= STEP_RISE_WEEKS[-1]
        and alarm.signal == "power" != earlier.signal
    )
    return is_same_step or ((is_alike or is_heat) and alarm.start <= earlier.week + 1)


def _absorbed(
    fits: WeeklyFits,
    new: DatedChange,
    changes: list[DatedChange],
    end: int,
    work_weeks: Collection[int],
) -> list[DatedChange] | None:
    """The earlier changes with one of them redrawn, if that does nearly as well as a new one."""

    def explained(these: list[DatedChange]) -> float:
        *given, last = (each.shape for each in these)
        return float(fits.explained(new.signals, [last], given, end)[0][0])

    for index in reversed(range(max(len(changes) - _EARLIER_CHANGES, 0), len(changes))):
        others = changes[:index] + changes[index + 1 :]
        widened = replace(changes[index], signals=changes[index].signals | new.signals)
        redrawn = _refit(fits, widened, others, end, {*work_weeks, new.shape.start})
        without = explained(changes)
        gain = explained([*changes, new]) - without
        shortfall = gain - (explained([*others, redrawn]) - without)
        allowed = max(_SECOND_CHANGE_COST, gain / _ALLOWED_SHORTFALL_DIVISOR)
        if shortfall < min(gain / _MAX_SHORTFALL_DIVISOR, allowed):
            return [*changes[:index], redrawn, *changes[index + 1 :]]
    return None


def _is_over(
    fits: WeeklyFits, shape: Shape, given: Sequence[Shape], signals: Collection[str], end: int
) -> bool:
    """Whether every signal went all the way back, and not only some, or part of the way."""
    if shape.end is None:
        return False
    after = Shape(shape.end)
    for signal in {*signals, *POWER_VIEWS}:
        whole = fits.measure(signal, shape, [*given, after], end)
        left = fits.measure(signal, after, [*given, shape], end)
        share = _LEFT_HEAT_SHARE if signal in TEMPERATURES else _LEFT_SHARE
        if (
            whole
            and left
            and abs(left.size) > max(_LEFT_SIGMAS * left.error, share * abs(whole.size))
        ):
            return False
    return True


def _refit(
    fits: WeeklyFits,
    change: DatedChange,
    others: Sequence[DatedChange],
    end: int,
    work_weeks: Collection[int],
) -> DatedChange:
    alarm, given, shape = change.alarm, [other.shape for other in others], change.shape

    def merits(tried: list[Shape], costs: Sequence[float]) -> _Floats:
        total, sign = fits.explained(change.signals, tried, given, end)
        is_contrary = (sign != alarm.sign) & (len(change.signals - set(POWER_VIEWS)) == 0)
        merit: _Floats = total - costs - _CONTRARY_COST * is_contrary
        return merit

    def with_best_end(shape: Shape) -> Shape:
        first = min(max(shape.start + _MIN_CHANGED_WEEKS, alarm.start + 1), end)
        ends = [None, *range(first, end - 1)]
        likelier = {*work_weeks, *(week + 1 for week in work_weeks), change.shape.end}
        costs = [_LOGGED_END_COST if each in likelier else _END_COST for each in ends[1:]]
        tried = [replace(shape, end=each) for each in ends]
        best = tried[int(merits(tried, [0, *costs]).argmax())]
        return best if _is_over(fits, best, given, change.signals, end) else tried[0]

    for _ in range(_REFIT_ROUNDS):
        last = shape.end or end
        starts = range(max(alarm.start - _LOOK_BACK_WEEKS, 1), min(alarm.week, last - 1) + 1)
        tried = [Shape(start, weeks, shape.end) for start in starts for weeks in STEP_RISE_WEEKS]
        tried += {
            Shape(start, min(weeks, last - start), shape.end): None
            for start in starts[::2]
            for weeks in _RAMP_WEEKS
            if last - start >= _RAMP_WEEKS[0]
        }
        merit = merits(tried, [_RAMP_COST * each.is_ramp for each in tried])
        best = tried[int(merit.argmax())]
        if (shape := with_best_end(best)) == best:
            break
    likely = [s.start for s, m in zip(tried, merit, strict=True) if m > merit.max() - _LIKELY_START]
    return replace(change, shape=shape, likely_starts=(min(likely), max(likely)))
