"""The checks that blades act alike in every direction and at every hour, and only from the work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch._warehouse.studies.checks.findings import LIMIT_ERRORS, MIN_POINTS, Finding, skip
from bladewatch._warehouse.studies.checks.views import NEIGHBOURS, OWN_CURVE
from bladewatch._warehouse.studies.study_records import MIN_INPUT_COVERAGE
from bladewatch.methods._statistics.durations import WHOLE_DAYS_PER_YEAR
from bladewatch.methods._studies.checks.contrasts import (
    Excess,
    Residuals,
    carried_trend,
    change_pct,
    excesses,
)

# benchmarks/studies/study_checks.py: by how many % of power a window may differ from the rest,
# between the same seasons and between opposite ones. Wakes and forests change with the season.
_USUAL_PCT = {OWN_CURVE: (1, 2), NEIGHBOURS: (2, 7)}
# A judgement: no curve in load follows a large change exactly, so this share may be left over.
_LEFT_OVER_SHARE = 0.2
# A judgement: one view bears the other out if it shows this share of the same thing.
_BORNE_OUT_SHARE = 0.5
# benchmarks/studies/study_checks.py: untouched turbines wander by this much within a period.
_MIN_TREND_POINTS = 2.5
_AGAINST = {OWN_CURVE: "its own curve", NEIGHBOURS: "its neighbours"}


@dataclass(frozen=True)
class _Circle:
    """The compass or the clock. A window holds at least `held_share` of a change in the wind.

    `wind_width_deg` is tried only against the neighbours: an own curve varies that widely anyway.
    """

    angle_deg: Callable[[Residuals], NDArray[np.float64]]
    widths_deg: tuple[float, ...]
    step_deg: float
    held_share: float
    place: Callable[[float, float], str]
    own_suspect: str
    foreign_suspect: str
    wind_width_deg: float | None = None


# Judgements: one turbine's wake, a farm's and a forest's, and a night of eight hours. By
# benchmarks/studies/study_checks.py, the best sector may hold only 0.6 of a change in the wind.
_COMPASS = _Circle(
    lambda rows: rows.direction_deg,
    (26, 46, 70),
    10,
    0.6,
    lambda first, last: f"in wind from {first:.0f} to {last:.0f} degrees",
    "a limit by sector or a new obstacle",
    "a change upwind, such as new turbines or felled trees",
    wind_width_deg=70,
)
_CLOCK = _Circle(
    lambda rows: 360 * (rows.day % 1),
    (120,),
    15,
    1,
    lambda first, last: f"from {first * 24 / 360:02.0f}:00 to {last * 24 / 360:02.0f}:00 UTC",
    "a mode for noise, bats or shadow",
    "a change in the wind or in a neighbour at those hours",
)


def check_direction(views: Mapping[str, Residuals], covered_share: float = 1) -> Finding:
    """Under an operating limit, a point of the whole energy is more of the `covered_share`."""
    known = {name: np.isfinite(rows.direction_deg) for name, rows in views.items()}
    usable = {
        name: rows.where(known[name])
        for name, rows in views.items()
        if min(known[name][side].mean() for side in (rows.is_after, ~rows.is_after))
        >= MIN_INPUT_COVERAGE
    }
    if not usable:
        return skip("This needs wind_direction_deg or nacelle_direction_deg in both periods.")
    return _check_circle(usable, _COMPASS, MIN_POINTS / covered_share)


def check_day_and_night(views: Mapping[str, Residuals], covered_share: float = 1) -> Finding:
    return _check_circle(views, _CLOCK, MIN_POINTS / covered_share)


def _check_circle(views: Mapping[str, Residuals], circle: _Circle, least: float) -> Finding:
    found = {
        name: list(excesses(rows, circle.angle_deg(rows), circle.widths_deg, circle.step_deg))
        for name, rows in views.items()
    }
    leasts = dict.fromkeys(views, least)
    if NEIGHBOURS in views:
        # Between opposite seasons, a small sector moves by as much on its own.
        mismatch = _season_mismatch(views[NEIGHBOURS])
        leasts[NEIGHBOURS] *= float(np.interp(mismatch, (0, 1), (circle.held_share, 1)))
    tried = {
        name: [e for e in each if name == NEIGHBOURS or e.width_deg != circle.wind_width_deg]
        for name, each in found.items()
    }
    worst = {n: _worst(n, views[n], each, leasts[n]) for n, each in tried.items() if each}
    if not worst:
        return skip("The periods have too few days to compare.")
    is_foreign = NEIGHBOURS in worst and _is_in_the_wind(*worst[NEIGHBOURS], found.get(OWN_CURVE))
    view = NEIGHBOURS if is_foreign else max(worst, key=lambda name: _severity(*worst[name]))
    excess, limit = worst[view]
    edges = ((excess.centre_deg + side * excess.width_deg / 2) % 360 for side in (-1, 1))
    where = f"{excess.points:+.1f} points against {_AGAINST[view]}, {circle.place(*edges)}"
    if abs(excess.points) <= limit:
        message = f"The change is even. The part that stands out most adds {where}."
        return Finding("passed", message, excess.points, limit)
    suspect = circle.foreign_suspect if is_foreign else circle.own_suspect
    message = f"The change is uneven: one part adds {where}. Suspect {suspect}."
    kind = "surroundings" if is_foreign else "controller"
    return Finding("failed", message, excess.points, limit, kind, is_foreign)


def _worst(view: str, rows: Residuals, found: list[Excess], least: float) -> tuple[Excess, float]:
    """The window that comes nearest to its limit or goes furthest over it, and that limit."""
    whole = change_pct(rows)
    usual_pct = np.hypot(
        np.interp(_season_mismatch(rows), (0, 1), _USUAL_PCT[view]),
        _LEFT_OVER_SHARE * whole.value if whole else 0,
    )
    limits = [
        max(least, np.hypot(LIMIT_ERRORS * each.error, usual_pct * each.energy_share))
        for each in found
    ]
    return max(zip(found, limits, strict=True), key=lambda pair: _severity(*pair))


def _severity(excess: Excess, limit: float) -> float:
    return abs(excess.points) / limit


def _season_mismatch(rows: Residuals) -> float:
    """0 if the periods cover the same twelfths of the year alike, and 1 if they share none."""
    before, after = (
        np.bincount((12 * (p.day / WHOLE_DAYS_PER_YEAR % 1)).astype(int), minlength=12) / len(p.day)
        for p in rows.periods
    )
    return float(1 - np.minimum(before, after).sum())


def _is_in_the_wind(excess: Excess, limit: float, own: list[Excess] | None) -> bool:
    """Power left the neighbours' but stayed on its own curve, so the wind itself changed."""
    window = excess.centre_deg, excess.width_deg
    return bool(abs(excess.points) > limit) and any(
        each.points / excess.points < _BORNE_OUT_SHARE
        for each in own or []
        if (each.centre_deg, each.width_deg) == window
    )


def check_trend(views: Mapping[str, Residuals]) -> Finding:
    """An anemometer's drift shows in one view, and the season in the other. It takes both."""
    if NEIGHBOURS not in views:
        return skip(
            "This needs a control with data in both periods, to tell a trend from a season."
        )
    if OWN_CURVE not in views:
        return skip("This needs wind_speed_ms in both periods, to tell a trend from a season.")
    own, beside = carried_trend(views[OWN_CURVE]), carried_trend(views[NEIGHBOURS])
    change = change_pct(views[OWN_CURVE])
    if not change or not np.isfinite(own.error + beside.error):
        return skip("The periods have too few days to compare.")
    limit = max(_MIN_TREND_POINTS, LIMIT_ERRORS * own.error)
    seen = f"The trend of the period before would by itself give {own.value:+.1f} points"
    if abs(own.value) <= limit:
        reason = "which is within the usual scatter"
    elif beside.value / own.value < _BORNE_OUT_SHARE:
        reason = "but the neighbours do not show it"
    elif change.value / own.value < _BORNE_OUT_SHARE:
        reason = "but it did not go on"
    else:
        message = f"{seen}. Suspect wear or a fault that began before the work, or a wrong date."
        return Finding("failed", message, own.value, limit, "earlier_change")
    return Finding("passed", f"{seen}, {reason}.", own.value, limit)
