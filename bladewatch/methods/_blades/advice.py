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


@dataclass(frozen=True)
class _Values:
    """By draw: `Terms.lone_value`, `Terms.repair_values` and their `waiting_costs`."""

    lone: _Floats
    by_year: _Floats
    waiting: _Floats

    @classmethod
    def of(cls, forecast: Forecast, terms: Terms) -> "_Values":
        losses = forecast.unrepaired(terms.times), forecast.repaired(terms.times)
        by_year = terms.repair_values(*losses)
        return cls(terms.lone_value(*losses), by_year, waiting_costs(by_year))

    def money(self, is_lost: NDArray[np.bool_], grade_chances: _Floats, is_repaired: bool) -> Money:
        (value, lower, upper), means = summarise(self.lone).tolist(), self.by_year.mean(axis=0)
        confirms = is_lost @ grade_chances / grade_chances.sum(axis=0) >= _SURE_ENOUGH
        confirms[0] = False
        return Money(
            value,
            lower,
            upper,
            waiting_cost=float(means[0] - (means[1] if len(means) > 1 else 0)),
            pay_probability=float((self.lone > 0).mean()),
            best_year=int(means.argmax()) if means.max() > 0 else None,
            inspection_value=inspection_value(self.waiting, grade_chances, confirms, is_repaired),
        )


def loss_probability(forecast: Forecast) -> float:
    return float((forecast.unrepaired(NOW) > LOSS_PCT).mean())


def advise(
    forecast: Forecast,
    without_anemometers: Callable[[], Forecast],
    signs: Signs,
    prices: Prices | None,
) -> Advice:
    loss, chance = forecast.unrepaired(NOW)[:, 0], loss_probability(forecast)
    values = _Values.of(forecast, prices.terms) if prices else None
    is_due = bool(values.waiting.mean() > 0 if values else loss.mean() > _UNPRICED_LOSS_PCT)
    unseen_weeks, grade = forecast.blades.last_seen
    is_seen = unseen_weeks <= _VALID_WEEKS
    # Power alone does not tell blades from a drivetrain.
    is_blades = grade > signs.best_grade if is_seen else signs.is_diagnosed
    is_confirmed, is_probable = is_blades and chance >= _SURE_ENOUGH, chance > _LIKELIER_THAN_NOT
    needed = _LIKELIER_THAN_NOT if is_seen else _SURE_ENOUGH
    is_repaired = is_due and is_confirmed and loss_probability(without_anemometers()) > needed
    money = values.money(loss > LOSS_PCT, signs.grade_chances, is_repaired) if values else None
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
