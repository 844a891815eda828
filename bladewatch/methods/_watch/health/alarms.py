"""When the odds of a recent change are high enough for an alarm.

They are taken over the odds that weeks with nothing in them would give, and the log plays no part.
So the rate of false alarms is about the same on a noisy farm as on a quiet one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.levels import TEST_POWER
from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._watch.change_chart import Alarm
from bladewatch.methods._watch.health.effects import SIGNS, Effect
from bladewatch.methods._watch.health.history import FALL, Changes

# With no change, the odds pass a limit at a rate that falls about as one over the limit. This is
# that rate a year at a limit of 1, for falls or for rises, by benchmarks/watch/turbine_health.py.
_ALARMS_AT_EVEN_ODDS = 1.7
# Of the false alarms, for falls and rises. A judgement: a missed loss costs more than a missed
# gain, and a little is left for the other signals.
_SHARES = np.array([0.75, 0.1])
# A judgement: steps get most of them, since slow wear is worth a look long before it could alarm.
_STEP_SHARE = 0.85
# The fewest weeks with data since its start, and the most weeks in all. Judgements: three weeks
# outlast a wild one, a younger ramp looks like a step, and an older change is lost in the drift.
_STEP_WEEKS, _RAMP_WEEKS = (3, 26), (13, 104)
# Two months.
_DETECTABLE_WEEKS = 9
# A judgement: a step shares its odds with the other dates, which costs it this many squared sigmas.
_SEARCH_SQUARE = 2


@dataclass(frozen=True)
class ChartPoint:
    """The recent change with the best odds, and how large it would have to be for an alarm.

    Attributes:
        nearness: The logarithm of the odds, over those for an alarm.
        step_nearness: The same, of steps down alone.
    """

    change_pct: float
    lower_limit_pct: float
    upper_limit_pct: float
    detectable_pct: float
    nearness: float
    step_nearness: float = -np.inf


@dataclass(frozen=True)
class AlarmRule:
    false_alarms_per_year: float

    def look(
        self, changes: Changes, effect: Effect, seen_weeks: NDArray[np.int64]
    ) -> tuple[ChartPoint, Alarm | None]:
        week, is_ramp = int(seen_weeks[-1]), changes.ramp_weeks > 0
        seen = len(seen_weeks) - np.searchsorted(seen_weeks, changes.starts)
        fewest, most = np.where(is_ramp[:, None], _RAMP_WEEKS, _STEP_WEEKS).T
        is_recent = (seen >= fewest) & (week - changes.starts < most) & (week < changes.ends)
        # What has no weeks before it cannot be measured.
        is_recent &= effect.information > NEGLIGIBLE
        if not is_recent.any():
            return ChartPoint(np.nan, np.nan, np.nan, np.nan, -np.inf), None
        logs = np.full(changes.rates.shape, -np.inf)
        for own, share in (
            (is_recent & ~is_ramp, _STEP_SHARE),
            (is_recent & is_ramp, 1 - _STEP_SHARE),
        ):
            rates = np.log(np.maximum(changes.rates[:, own], NEGLIGIBLE))
            quiet = np.logaddexp.reduce(effect.unmoved.log_factors[:, own] + rates, axis=1)
            logs[:, own] = effect.log_factors[:, own] + rates + (np.log(share) - quiet)[:, None]
        limits = np.log(_ALARMS_AT_EVEN_ODDS / (_SHARES * self.false_alarms_per_year))
        beyond = np.logaddexp.reduce(logs, axis=1) - limits
        row = int(beyond.argmax())
        # Steps are many and ramps few, so the kinds are weighed before their members.
        kind = max((is_ramp, ~is_ramp), key=lambda own: np.logaddexp.reduce(logs[row, own]))
        best = int(np.where(kind, logs[row], -np.inf).argmax())
        reached = changes.shapes(seen_weeks[-1:])[best, 0]
        error = reached * effect.information[best] ** -0.5
        sigmas = effect.pulls[best] * effect.information[best] ** -0.5
        # The odds grow by half the square of the sigmas.
        near = np.sqrt(max(sigmas**2 - 2 * beyond[row], 1))
        bounds = error * np.sqrt(np.maximum(near**2 + 2 * (limits - limits[row]), 1))
        steps = changes.is_efficiency & ~is_ramp
        of_age = steps & (seen >= min(_DETECTABLE_WEEKS, seen[steps].max()))
        step_error = (effect.information[of_age][-1] + NEGLIGIBLE) ** -0.5
        usual = np.sqrt(max(2 * limits[FALL] + _SEARCH_SQUARE, 1))
        detectable = (usual + special.ndtri(TEST_POWER)) * step_error
        of_steps = np.logaddexp.reduce(logs[FALL, ~is_ramp]) - limits[FALL]
        point = ChartPoint(sigmas * error, -bounds[0], bounds[1], detectable, beyond[row], of_steps)
        # An old change lends some of its odds to the recent ones that are like it.
        is_new = effect.probabilities[row, is_recent].sum() > effect.probabilities[row].sum() / 2
        if beyond[row] <= 0 or not is_new:
            return point, None
        sign = int(SIGNS[row, 0])
        return point, Alarm(week, int(changes.starts[best]), bool(is_ramp[best]), sign, "power")


def repeats(alarm: Alarm, earlier: Alarm) -> bool:
    """Whether it is the same change, or one that was doubted for a while and is believed again."""
    if alarm.sign != earlier.sign or alarm.start > earlier.week:
        return False
    # A brief dip may turn out to have been the beginning of wear.
    return earlier.is_ramp or not alarm.is_ramp or alarm.week - earlier.week < _STEP_WEEKS[1]
