"""The tier below an alarm: a loss that is likely enough to order an inspection."""

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._watch.health.farm import Health

# A judgement: an inspection costs a few per cent of a repair, but below this chance it is a waste.
_LEAST_PROBABILITY = 0.1
# benchmarks/watch/turbine_health.py: a recent step counts from this share of the odds for an alarm.
# A turbine stays on the list until its evidence has been under this share of enough for these
# weeks.
_NEAR_ALARM_SHARE, _STAYING_SHARE, _STAYING_WEEKS = 0.25, 0.8, 4
# Probabilities are drawn, so they are no finer than this.
_FINEST = 0.001


def worth_a_look(health: Health, least_odds: float) -> NDArray[np.bool_]:
    """By week, from that week's past alone.

    On a noisy farm, time alone makes some wear probable. So the weeks must have raised the odds of
    a loss by `least_odds`, or show a recent step down that comes near to an alarm.
    """
    chances = np.clip([health.known[-1], health.quiet], _FINEST, 1 - _FINEST)
    odds, quiet = chances / (1 - chances)
    looks, state, lapsed = np.zeros(len(odds), dtype=bool), False, 0
    for week, (point, _) in sorted(health.chart.items()):
        recent = np.exp(min(point.step_nearness, 0)) / _NEAR_ALARM_SHARE
        evidence = max(odds[week] / quiet[week] / least_odds, recent)
        strength = min(evidence, chances[0, week] / _LEAST_PROBABILITY)
        # After a loss and a gain, the level may be in doubt and yet more likely up than down.
        strength *= health.known[0, week] < 0
        lapsed = 0 if strength >= _STAYING_SHARE else lapsed + 1
        looks[week] = state = strength >= 1 or (state and lapsed < _STAYING_WEEKS)
    return looks
