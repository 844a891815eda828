"""Repair, inspect or leave alone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._blades.forecast import NOW, Forecast, summarise
from bladewatch.methods._blades.money import Terms, inspection_value, waiting_costs
from bladewatch.methods._watch.health.farm import LOSS_PCT

_Floats = NDArray[np.float64]

# A judgement: however well a repair is expected to pay, its loss must be this likely.
_SURE_ENOUGH = 0.8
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
    repair_value_lower: float
    repair_value_upper: float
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
    chance, is_due = loss_probability(forecast), _is_due(forecast, prices)
    unseen_weeks, grade = forecast.blades.last_seen
    is_seen = unseen_weeks <= _VALID_WEEKS
    # Power alone does not tell blades from a drivetrain.
    is_blades = grade > signs.best_grade if is_seen else signs.is_diagnosed
    is_confirmed, is_probable = is_blades and chance >= _SURE_ENOUGH, chance > _LIKELIER_THAN_NOT
    needed = _LIKELIER_THAN_NOT if is_seen else _SURE_ENOUGH
    is_repaired = is_due and is_confirmed and loss_probability(without_anemometers()) > needed
    money = _money(forecast, signs.grade_chances, prices.terms, is_repaired) if prices else None
    is_deciding = prices and money and money.inspection_value > prices.inspection_cost
    is_open = (signs.is_suspect and not is_confirmed) or (is_probable and (is_due or not prices))
    return next(
        Advice(action, reason, money)
        for action, reason, applies in (
            ("inspect", "a_look_decides", is_deciding and unseen_weeks > _SAME_WEEKS),
            ("repair", "due", is_repaired),
            ("inspect", "unconfirmed", is_open and unseen_weeks > _ANSWERED_WEEKS),
            ("none", "still_unconfirmed", is_due and is_probable),
            ("none", "not_due", is_probable),
            ("none", "no_loss", True),
        )
        if applies
    )


def _losses(forecast: Forecast, terms: Terms) -> tuple[_Floats, _Floats]:
    return forecast.unrepaired(terms.times), forecast.repaired(terms.times)


def _is_due(forecast: Forecast, prices: Prices | None) -> bool:
    if prices is None:
        return bool(forecast.unrepaired(NOW).mean() > _UNPRICED_LOSS_PCT)
    values = prices.terms.repair_values(*_losses(forecast, prices.terms))
    return bool(waiting_costs(values).mean() > 0)


def _money(forecast: Forecast, grade_chances: _Floats, terms: Terms, is_repaired: bool) -> Money:
    losses, is_lost = _losses(forecast, terms), forecast.unrepaired(NOW)[:, 0] > LOSS_PCT
    lone, values = terms.lone_value(*losses), terms.repair_values(*losses)
    (value, lower, upper), means = summarise(lone).tolist(), values.mean(axis=0)
    confirms = is_lost @ grade_chances / grade_chances.sum(axis=0) >= _SURE_ENOUGH
    confirms[0] = False
    return Money(
        value,
        lower,
        upper,
        waiting_cost=float(means[0] - (means[1] if len(means) > 1 else 0)),
        pay_probability=float((lone > 0).mean()),
        best_year=int(means.argmax()) if means.max() > 0 else None,
        inspection_value=inspection_value(
            waiting_costs(values), grade_chances, confirms, is_repaired
        ),
    )
