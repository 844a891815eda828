"""A control chart for steps and ramps in residuals that drift. It uses only the past."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._watch.change_scan import POWER_VIEWS, ChangeScan
from bladewatch.methods._weekly.weekly_noise import WeeklyNoise, WeeklySeries

_Floats = NDArray[np.float64]

TEMPERATURES = ("gearbox_oil_temperature", "gearbox_bearing_temperature")
# A change in a steady signal can be certain and yet not matter. Judgements of the least that does.
LEAST_PITCH_CHANGE_DEG = 0.3
_LEAST_POWER_CHANGE_PCT, _LEAST_HEAT_C = 1.0, 2.0
FURTHER_SIGNALS = dict.fromkeys(
    ("own_power", "power_at_speed", "own_power_at_speed"), _LEAST_POWER_CHANGE_PCT
)
FURTHER_SIGNALS |= {"fine_pitch": LEAST_PITCH_CHANGE_DEG} | dict.fromkeys(
    TEMPERATURES, _LEAST_HEAT_C
)
FURTHER_SIGNALS |= {
    "uneven_pitch": LEAST_PITCH_CHANGE_DEG,
    "full_load_power": _LEAST_POWER_CHANGE_PCT,
}
# A judgement: so wide that the further signals add few false alarms.
FURTHER_LIMIT_SIGMAS = 5.0
# Judgements: heat counts if power fell this clearly with it, and too lately for drift to explain.
_HOT_LOSS_SIGMAS, _HOT_LOSS_WEEKS = -2.0, 26
# A judgement: a change is the fleet's if less than this share of it shows against the neighbours.
_UNSHARED_SHARE = 0.5

# Judgements: the noise changes slowly and is costly to fit, and three years hold the longest ramp
# with a year before it.
_REFIT_WEEKS, _HISTORY_WEEKS = 26, 156
# A judgement: the fewest weeks whose median ignores a wild one. Each more delays every alarm.
_CONFIRMING_WEEKS = 3
# Judgements: plain medians of these weeks, before a change and at a ramp's end, must show this
# share of its fitted size. Over more than two months, the season gets into them.
_BEFORE_WEEKS, _RAMP_END_WEEKS, _CONFIRMING_SHARE = 8, 5, 0.4
_SEASONLESS_WEEKS = 8
# A judgement: after a ramp, the new reference begins this far back, so that it has a level at once.
_RAMP_RESTART_WEEKS = 2
# Of the false alarms. A judgement: a missed loss costs more than a missed gain.
_LOSS_SHARE, _GAIN_SHARE = 0.8, 0.2
# A year of charting is wrong as often as this many independent tests whose errors follow Student's
# t. Measured on healthy simulated farms: check it with benchmarks/watch/erosion_watch.py.
_LOOKS_PER_YEAR, _TAIL_DEGREES = 42, 10
# Long ramps are few, and can have narrower limits. Measured on the same farms.
_LONG_RAMP_WEEKS, _LONG_RAMP_LIMIT = 39, 0.85
# A step is detectable if at two months it lies this far beyond the limit. A judgement: one look
# would need 0.84 to find four in five, but the chart looks every week.
_DETECTABLE_WEEKS, _DETECTABLE_SIGMAS = 8, 0.5


@dataclass(frozen=True)
class Alarm:
    """Raised at the end of `week`, for a change from `start` on. `signal` is `power` for both of
    its views."""

    week: int
    start: int
    is_ramp: bool
    sign: int
    signal: str


@dataclass(frozen=True)
class ChangeChart:
    """A value per week, NaN where the chart did not run.

    Attributes:
        change_pct: The recent step or ramp in power that comes nearest to a limit. Beyond one, it
            raises an alarm once it has lasted three weeks.
        reference_start: The first week that the week was compared with.
        detectable_pct: The step that would be found within two months, four times in five.
    """

    change_pct: _Floats
    lower_limit_pct: _Floats
    upper_limit_pct: _Floats
    detectable_pct: _Floats
    reference_start: _Floats
    alarms: tuple[Alarm, ...]


@dataclass(frozen=True)
class _Candidate:
    alarm: Alarm
    size: float
    limits: tuple[float, float]
    share_of_limit: float


def change_chart(
    series: Mapping[str, WeeklySeries],
    noise_before: Callable[[str, int], WeeklyNoise | None],
    first_week: int,
    false_alarms_per_year: float = 0.1,
    without_power: Container[int] = (),
) -> ChangeChart:
    """Watch a turbine from `first_week` on, by a generalised likelihood ratio.

    Each week, every step of the last half year and every ramp of the last two years is fitted to
    the past. After an alarm, the reference restarts where the change was complete.

    Args:
        series: Any of `power`, `neighbour_power`, `power_at_speed`, `fine_pitch`,
            `gearbox_oil_temperature` and `gearbox_bearing_temperature`. `own_power` and
            `own_power_at_speed` are without the neighbours' taken off, and show what befalls a
            whole fleet.
        noise_before: A signal's noise, as known before a week. It is asked twice a year.
        first_week: The end of the reference period.
        false_alarms_per_year: Most of them are spent on losses. The default is a judgement: a
            higher rate finds smaller losses.
        without_power: Weeks in which something else watches its power against the neighbours'.
            They have no figures, and alarms only in the other signals.
    """
    count = max(len(each.values) for each in series.values())
    loss, gain = (
        float(special.stdtrit(_TAIL_DEGREES, share * false_alarms_per_year / _LOOKS_PER_YEAR))
        for share in (_LOSS_SHARE, _GAIN_SHARE)
    )
    figures = np.full((5, count), np.nan)
    alarms: list[Alarm] = []
    scan, restart, first = None, 0, 0
    for week in range(first_week, count):
        refit = week - (week - first_week) % _REFIT_WEEKS
        if scan is None or week == refit:
            first = max(restart, refit - _HISTORY_WEEKS)
            noises = {name: noise for name in series if (noise := noise_before(name, refit))}
            scan = ChangeScan(series, noises, first, range(week, refit + _REFIT_WEEKS))
        candidates = list(_further_candidates(scan, week, week in without_power))
        if week not in without_power and (power := scan.estimates(week, POWER_VIEWS)):
            candidates.append(found := _nearest(scan, week, "power", power, (loss, -gain)))
            is_of_age = scan.starts == week - (_DETECTABLE_WEEKS - 1)
            error = next(iter(power[1][~scan.is_ramp & is_of_age]), np.nan)
            figures[:, week] = found.size, *found.limits, (_DETECTABLE_SIGMAS - loss) * error, first
        beyond = [c for c in candidates if c.share_of_limit > 1 and _lasts(c, series, first)]
        if beyond:
            alarms.append(alarm := max(beyond, key=lambda each: each.share_of_limit).alarm)
            scan, restart = None, week - _RAMP_RESTART_WEEKS if alarm.is_ramp else alarm.start + 1
    change, lower, upper, detectable, reference = figures
    return ChangeChart(change, lower, upper, detectable, reference, tuple(alarms))


def _lasts(candidate: _Candidate, series: Mapping[str, WeeklySeries], first: int) -> bool:
    """Whether it shows in three weeks with data, and does not rest on one wild week."""
    alarm = candidate.alarm
    for name in POWER_VIEWS if alarm.signal == "power" else [alarm.signal]:
        if name not in series:
            continue
        before = series[name].between(first, alarm.start)
        since = series[name].between(alarm.start, alarm.week + 1)
        if len(since.weeks) < _CONFIRMING_WEEKS or len(before.weeks) == 0:
            continue
        reached = since.values[since.weeks[-_RAMP_END_WEEKS:] if alarm.is_ramp else since.weeks]
        moved = np.median(reached) - np.median(before.values[before.weeks[-_BEFORE_WEEKS:]])
        # Medians months apart say little while the season is still in them.
        is_seasonal = not since.is_relative and len(since.weeks) > _SEASONLESS_WEEKS
        if is_seasonal or moved / candidate.size > _CONFIRMING_SHARE:
            return True
    return False


def _further_candidates(
    scan: ChangeScan, week: int, is_without_power: bool
) -> Iterator[_Candidate]:
    power = scan.estimates(week, POWER_VIEWS)
    for name, least in FURTHER_SIGNALS.items():
        if (found := scan.estimates(week, [name])) is None:
            continue
        size, error = found
        counts = np.abs(size) >= least
        if name == "own_power" and is_without_power and power is not None:
            # What the neighbours do not share is for whatever watches its power.
            counts &= np.abs(power[0]) < _UNSHARED_SHARE * np.abs(size)
        if name in TEMPERATURES:
            # Heat alone may be a dirty cooler. It counts only if power fell as it rose.
            best = (size / error).argmax()
            fell = power is not None and power[0][best] / power[1][best] < _HOT_LOSS_SIGMAS
            is_recent = week - scan.starts[best] < _HOT_LOSS_WEEKS
            counts &= (np.arange(len(size)) == best) & (size > 0) & fell & is_recent
        limits = -FURTHER_LIMIT_SIGMAS, FURTHER_LIMIT_SIGMAS
        yield _nearest(scan, week, name, (size * counts, error), limits)


def _nearest(
    scan: ChangeScan,
    week: int,
    signal: str,
    estimates: tuple[_Floats, _Floats],
    limits: tuple[float, float],
) -> _Candidate:
    """The candidate that comes nearest to one of the limits, which are in standard errors."""
    size, error = estimates
    is_long = scan.is_ramp & (week - scan.starts + 1 >= _LONG_RAMP_WEEKS) & (signal == "power")
    error = error * np.where(is_long, _LONG_RAMP_LIMIT, 1)
    shares = np.where(np.isfinite(error), size / error / np.where(size < 0, *limits), -1)
    best = int(shares.argmax())
    sign = 1 if size[best] > 0 else -1
    alarm = Alarm(week, int(scan.starts[best]), bool(scan.is_ramp[best]), sign, signal)
    lower, upper = (float(limit * error[best]) for limit in limits)
    return _Candidate(alarm, float(size[best]), (lower, upper), float(shares[best]))
