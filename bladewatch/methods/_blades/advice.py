"""Repair, inspect or leave alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.forecast import NOW, Forecast
from bladewatch.methods._blades.money import Terms, inspection_value, waiting_costs
from bladewatch.methods._statistics.levels import INTERVAL_LEVEL
from bladewatch.methods._watch.health.farm import LOSS_PCT

_Floats = NDArray[np.float64]

# A judgement: with no anemometer heard, a loss must still be this likely.
_WITNESSED = 0.8
_LIKELIER_THAN_NOT = 0.5
# A judgement, for a farm without prices: a repair seldom pays on less than this many per cent.
_UNPRICED_LOSS_PCT = 3
# Judgements: weeks after an inspection in which another would show the same, and in which a mere
# suspicion is no reason for one.
_SAME_WEEKS, _ANSWERED_WEEKS = 13, 39


@dataclass(frozen=True)
class Prices:
    terms: Terms
    inspection_cost: float


@dataclass(frozen=True)
class Advice:
    """The figures after `reason` need prices. `best_year` is None if no repair pays."""

    action: str
    reason: str
    repair_value: float | None = None
    waiting_cost: float | None = None
    pay_probability: float | None = None
    best_year: int | None = None
    inspection_value: float | None = None


def loss_probability(forecast: Forecast) -> float:
    return float((forecast.unrepaired(NOW) > LOSS_PCT).mean())


def advise(
    forecast: Forecast,
    without_anemometers: Callable[[], Forecast],
    grade_chances: _Floats,
    prices: Prices | None,
    is_suspect: bool,
) -> Advice:
    """`grade_chances` are those of an inspection now, by draw. A turbine `is_suspect` if the watch
    has it on its lists."""
    loss, chance = forecast.unrepaired(NOW)[:, 0], loss_probability(forecast)
    now = len(forecast.blades.ages) - 1
    unseen_weeks = now - max((week for week, _ in forecast.blades.grades), default=-np.inf)
    if prices:
        times = prices.terms.times
        values = prices.terms.repair_values(forecast.unrepaired(times), forecast.repaired(times))
        waiting, means = waiting_costs(values), values.mean(axis=0)
        is_due = waiting.mean() > 0
    else:
        is_due = loss.mean() > _UNPRICED_LOSS_PCT
    is_likely = chance >= INTERVAL_LEVEL
    is_repaired = is_due and is_likely and loss_probability(without_anemometers()) >= _WITNESSED
    figures, is_deciding = (), False
    if prices:
        settles = (loss > LOSS_PCT) @ grade_chances / grade_chances.sum(axis=0) >= INTERVAL_LEVEL
        look = inspection_value(waiting, grade_chances, settles, is_repaired)
        is_deciding = look > prices.inspection_cost and unseen_weeks > _SAME_WEEKS
        figures = (  # type: ignore[assignment]
            float(means[0]),
            float(means[0] - (means[1] if len(means) > 1 else 0)),
            float((values[:, 0] > 0).mean()),
            int(means.argmax()) if means.max() > 0 else None,
            look,
        )
    is_doubtful = chance > _LIKELIER_THAN_NOT and (is_due or not prices)
    is_open = (is_suspect and not is_likely) or is_doubtful
    action, reason = next(
        (action, reason)
        for action, reason, applies in (
            ("inspect", "a_look_decides", is_deciding),
            ("repair", "due", is_repaired),
            ("inspect", "unconfirmed", is_open and unseen_weeks > _ANSWERED_WEEKS),
            ("none", "still_unconfirmed", is_due and chance > _LIKELIER_THAN_NOT),
            ("none", "not_due", chance > _LIKELIER_THAN_NOT),
            ("none", "no_loss", True),
        )
        if applies
    )
    return Advice(action, reason, *figures)
