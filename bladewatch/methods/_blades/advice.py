"""Repair, inspect or leave alone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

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
# Judgements: weeks after an inspection in which another would show the same, in which a mere
# suspicion is no reason for one, and in which its grade is enough to send a crew.
_SAME_WEEKS, _ANSWERED_WEEKS, _VALID_WEEKS = 13, 39, 65


@dataclass(frozen=True)
class Prices:
    terms: Terms
    inspection_cost: float


@dataclass(frozen=True)
class Signs:
    """What is known of a turbine beside its forecast.

    Attributes:
        is_suspect: The watch has it on its lists.
        is_diagnosed: The watch has put a standing loss down to its blades.
        best_grade: That of sound blades.
        grade_chances: Of each grade from the best on, were it inspected now, by draw.
    """

    is_suspect: bool
    is_diagnosed: bool
    best_grade: int
    grade_chances: _Floats


class Money(NamedTuple):
    """`best_year` is counted from now, and is None if no repair pays."""

    repair_value: float
    waiting_cost: float
    pay_probability: float
    best_year: int | None
    inspection_value: float


@dataclass(frozen=True)
class Advice:
    action: str
    reason: str
    money: Money | None


def loss_probability(forecast: Forecast) -> float:
    return float((forecast.unrepaired(NOW) > LOSS_PCT).mean())


def advise(
    forecast: Forecast,
    without_anemometers: Callable[[], Forecast],
    signs: Signs,
    prices: Prices | None,
) -> Advice:
    loss, chance = forecast.unrepaired(NOW)[:, 0], loss_probability(forecast)
    unseen_weeks, grade = forecast.blades.last_seen
    # Power alone does not tell blades from a drivetrain.
    is_blades = grade > signs.best_grade if unseen_weeks <= _VALID_WEEKS else signs.is_diagnosed
    if prices:
        times = prices.terms.times
        values = prices.terms.repair_values(forecast.unrepaired(times), forecast.repaired(times))
        waiting, means = waiting_costs(values), values.mean(axis=0)
    is_due = waiting.mean() > 0 if prices else loss.mean() > _UNPRICED_LOSS_PCT
    is_likely, is_probable = chance >= INTERVAL_LEVEL, chance > _LIKELIER_THAN_NOT
    is_repaired = bool(
        is_due and is_likely and is_blades and loss_probability(without_anemometers()) >= _WITNESSED
    )
    money, is_deciding = None, False
    if prices:
        chances = signs.grade_chances
        settles = (loss > LOSS_PCT) @ chances / chances.sum(axis=0) >= INTERVAL_LEVEL
        settles[0] = False
        look = inspection_value(waiting, chances, settles, is_repaired)
        is_deciding = look > prices.inspection_cost and unseen_weeks > _SAME_WEEKS
        money = Money(
            float(means[0]),
            float(means[0] - (means[1] if len(means) > 1 else 0)),
            float((values[:, 0] > 0).mean()),
            int(means.argmax()) if means.max() > 0 else None,
            look,
        )
    is_open = (signs.is_suspect and not (is_likely and is_blades)) or (
        is_probable and (is_due or not prices)
    )
    return next(
        Advice(action, reason, money)
        for action, reason, applies in (
            ("inspect", "a_look_decides", is_deciding),
            ("repair", "due", is_repaired),
            ("inspect", "unconfirmed", is_open and unseen_weeks > _ANSWERED_WEEKS),
            ("none", "still_unconfirmed", is_due and is_probable),
            ("none", "not_due", is_probable),
            ("none", "no_loss", True),
        )
        if applies
    )
