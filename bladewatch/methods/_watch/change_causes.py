"""What a change was, from the signals that moved with it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.levels import (
    INTERVAL_LEVEL,
    INTERVAL_TAIL,
    INTERVAL_UPPER_QUANTILE,
)
from bladewatch.methods._statistics.libraries import optimize, special
from bladewatch.methods._statistics.rounding import ROUNDING_ERROR
from bladewatch.methods._watch.cause_signatures import (
    SIGNALS,
    Circumstances,
    followers,
    signature_slack,
    ways_of,
)
from bladewatch.methods._watch.change_chart import TEMPERATURES
from bladewatch.methods._watch.change_scan import POWER_VIEWS, VIEW_CORRELATION
from bladewatch.methods._watch.change_shapes import Measurement

_Floats = NDArray[np.float64]

# Each cause's prior probability, and what it is published as. Judgements: blades and anemometers
# change most often. `benchmarks/watch/erosion_watch.py faults` measures this module's values as a
# whole.
_CAUSES = {
    "aerodynamic": (0.3, "aerodynamic"),
    "gearbox": (0.1, "drivetrain"),
    "electrical": (0.1, "drivetrain"),
    "controller": (0.15, "controller"),
    "anemometer": (0.3, "anemometer"),
    "surroundings": (0.05, "surroundings"),
    "meter": (0.03, "meter"),
    # Rare, since the search for limits takes all but the smallest caps out of the records.
    "rating": (0.005, "controller"),
    "blade_pitch": (0.03, "controller"),
    # Given a jump in direction on the very date, which chance brings to one change in a hundred.
    "yaw": (10, "yaw"),
}
# Each is weighed only if the evidence has the one signal that can show it.
_SHOWN_BY = {
    "meter": "full_load_power",
    "rating": "full_load_power",
    "blade_pitch": "uneven_pitch",
    "yaw": "direction",
}
# With these, the turbine makes below rated what it made.
_NO_CHANGE_BELOW_RATED = {"anemometer", "surroundings", "meter", "rating"}

# A judgement: logged work is a strong hint, which clear signals can still overrule.
_LOGGED_ODDS = 10
# A judgement: a crew that changes the anemometer may also reset the compass.
_TURNED_ANEMOMETER_ODDS = 2
# Causes are listed until they are as sure as an interval is.
_CERTAINTY = INTERVAL_LEVEL
# A judgement: a cause this likely beside the last one listed cannot be told from it.
_TIE_RATIO = 0.5
# A judgement: probabilities that differ only beyond this are equal but for rounding.
_RANKING_DECIMALS = 9
# A judgement: over 1, so that a signal keeps an error of its own beside the one shared with power.
_COUPLED_ERROR_FACTOR = 1.1
# A normal distribution has under a millionth beyond this, so it brackets every quantile sought.
_BRACKET_SIGMAS = 5


@dataclass(frozen=True)
class KneeMeasurement(Measurement):
    """Of `full_load_power`, where that takes in the knee of the curve. `reach` is the share of a
    change below rated that could show in it."""

    reach: float


@dataclass(frozen=True)
class Diagnosis:
    """
    Attributes:
        likely_cause: `aerodynamic`, `drivetrain`, `controller`, `anemometer`, `yaw`, `meter`,
            `surroundings` or `undetermined`.
        possible_causes: The likeliest, up to 90 % in all, of `aerodynamic`, `gearbox`,
            `electrical`, `controller`, `anemometer` and `surroundings`. `meter`, `rating`,
            `blade_pitch` and `yaw` are among them only if the evidence has their signal.
        probabilities: Of each of those.
        change_pct: In power below rated, if the turbine itself changed. None if it did not, or if
            the evidence has no power.
        interval_pct: Its 90 % interval, which reaches zero while the turbine may be unchanged.
        is_real: Whether every cause is ruled out that leaves power below rated as it was.
    """

    likely_cause: str
    possible_causes: tuple[str, ...]
    probabilities: Mapping[str, float]
    change_pct: float | None
    interval_pct: tuple[float, float] | None
    is_real: bool


def diagnose(
    evidence: Mapping[str, Measurement],
    logged: Collection[str] = (),
    coupling: float = 0,
    neighbour_count: int = 8,
) -> Diagnosis:
    """Weigh the causes by how well each explains the evidence.

    Args:
        evidence: How far signals moved: `power`, `neighbour_power`, `power_at_speed`,
            `rotor_speed` and `full_load_power` in %, `pitch`, `fine_pitch` and `uneven_pitch` in
            degrees, `gearbox_oil_temperature` and `gearbox_bearing_temperature` in degrees Celsius.
            `fleet_power` is what was taken off `power`: the neighbours' power against their own
            curves, in %. `direction` is a jump of the compass or vane on that date, in degrees.
        logged: Causes that work in the log at that time points to. Work on most of the neighbours
            points to `surroundings`.
        coupling: How far `power_at_speed` follows `power`: 0 under a torque law, and towards 1 if
            the controller takes its speed from the anemometer.
        neighbour_count: The fewer there are, the likelier that all of them changed at once.
    """
    known = _circumstances(evidence, coupling, neighbour_count)
    seen, values, errors = _observed(evidence, known)
    priors, causes, rows = _priors(evidence, logged), [], []
    for cause, prior in priors.items():
        for way in ways_of(cause, cause in logged, known):
            parts, misfit = np.array([way.main, *way.further])[:, seen], values - way.mean[seen]
            covariance = errors + parts.T @ parts
            gain = np.linalg.solve(covariance, parts[0])
            fit = misfit @ np.linalg.solve(covariance, misfit) + np.linalg.slogdet(covariance)[1]
            size = way.mean[0] + way.main[0] * gain @ misfit
            spread = way.main[0] * np.sqrt(max(1 - gain @ parts[0], ROUNDING_ERROR))
            causes.append(cause)
            rows.append((np.log(prior * way.share) - fit / 2, size, spread))
    names, (log_weights, sizes, spreads) = np.array(causes), np.array(rows).T
    weights = special.softmax(log_weights)
    probabilities = {cause: float(weights[names == cause].sum()) for cause in priors}

    ranked = sorted(priors, key=lambda cause: -round(probabilities[cause], _RANKING_DECIMALS))
    needed = np.searchsorted(np.cumsum([probabilities[cause] for cause in ranked]), _CERTAINTY) + 1
    # Of two that the signals cannot tell apart, neither is ruled out.
    least = _TIE_RATIO * probabilities[ranked[needed - 1]] if needed > 1 else 1
    possible = [c for i, c in enumerate(ranked) if i < needed or probabilities[c] >= least]
    published = {_CAUSES[cause][1] for cause in possible}
    sees_power = not evidence.keys().isdisjoint(POWER_VIEWS)
    is_real = sees_power and _NO_CHANGE_BELOW_RATED.isdisjoint(possible)
    size, interval = None, None
    counted = np.isin(names, list(set(possible) - _NO_CHANGE_BELOW_RATED))
    if sees_power and counted.any():
        size, lower, upper = _mixture(
            special.softmax(log_weights[counted]), sizes[counted], spreads[counted]
        )
        interval = (lower, upper) if is_real else (min(lower, 0), max(upper, 0))
    likely = published.pop() if len(published) == 1 else "undetermined"
    return Diagnosis(likely, tuple(possible), probabilities, size, interval, is_real)


def _priors(evidence: Mapping[str, Measurement], logged: Collection[str]) -> dict[str, float]:
    # Work on the wind sensors is work on the vane. The neighbours' work has a way of its own.
    hinted = {*logged, *["yaw"] * ("anemometer" in logged)} - {"surroundings"}
    priors = {
        cause: prior * (_LOGGED_ODDS if cause in hinted else 1)
        for cause, (prior, _) in _CAUSES.items()
        if cause not in _SHOWN_BY or _SHOWN_BY[cause] in evidence
    }
    priors["anemometer"] *= _TURNED_ANEMOMETER_ODDS if "direction" in evidence else 1
    return priors


def _circumstances(
    evidence: Mapping[str, Measurement], coupling: float, neighbour_count: int
) -> Circumstances:
    full_load, turn = evidence.get("full_load_power"), evidence.get("direction")
    return Circumstances(
        coupling=coupling,
        neighbour_count=neighbour_count,
        size_pct=max((abs(evidence[n].size) for n in POWER_VIEWS if n in evidence), default=0),
        reach=full_load.reach if isinstance(full_load, KneeMeasurement) else 0,
        turn_deg=turn.size if turn else 0,
    )


def _observed(
    evidence: Mapping[str, Measurement], known: Circumstances
) -> tuple[list[int], _Floats, _Floats]:
    """Which of `SIGNALS` there are, their values, and the covariance of their errors."""
    found = dict(evidence)
    # Oil and bearing warm together, so they count as one.
    if heats := [(found[n].size, found[n].error) for n in TEMPERATURES if n in found]:
        found["heat"] = Measurement(*np.mean(heats, axis=0))
    seen = [index for index, name in enumerate(SIGNALS) if name in found]
    values, errors = np.zeros((2, len(SIGNALS)))
    for index in seen:
        values[index], errors[index] = found[SIGNALS[index]].size, found[SIGNALS[index]].error
    covariance = np.diag(errors**2)
    covariance[0, 1] = covariance[1, 0] = VIEW_CORRELATION * errors[0] * errors[1]
    coupled = {SIGNALS.index("power_at_speed"): known.coupling * np.eye(len(SIGNALS))[0]}
    for index, follows in (coupled | followers()).items():
        shared = covariance @ follows
        covariance[index] = covariance[:, index] = shared
        least = _COUPLED_ERROR_FACTOR**2 * follows @ shared
        covariance[index, index] = max(errors[index] ** 2, least)
    covariance += np.diag(signature_slack(known) ** 2)
    return seen, values[seen], covariance[np.ix_(seen, seen)]


def _mixture(weights: _Floats, means: _Floats, spreads: _Floats) -> tuple[float, float, float]:
    """The median and the 90 % interval of a mixture of normal distributions."""

    def quantile(share: float) -> float:
        reach = float((np.abs(means) + _BRACKET_SIGMAS * spreads).max())
        return float(
            optimize.brentq(
                lambda x: weights @ special.ndtr((x - means) / spreads) - share, -reach, reach
            )
        )

    return quantile(0.5), quantile(INTERVAL_TAIL), quantile(INTERVAL_UPPER_QUANTILE)
