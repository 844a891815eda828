"""How each cause moves the signals."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._studies.checks.turning import yaw_power_loss_pct

_Floats = NDArray[np.float64]

SIGNALS = (
    *("power", "neighbour_power", "power_at_speed", "fine_pitch", "heat", "fleet_power"),
    *("rotor_speed", "pitch", "full_load_power", "uneven_pitch"),
)
_OWN, _NEIGHBOURS, _AT_SPEED, _FINE_PITCH, _HEAT, _FLEET, _SPEED, _PITCH, _FULL_LOAD, _UNEVEN = (
    np.eye(len(SIGNALS))
)
# Per % of power below rated. A torque law gives 1/3 % of speed, and its limits take some of that.
_SPEED_PER_PCT = 0.26
# Above rated, per % of power below it, if the wind moves both. The curves of Kelmarsh give 0.09
# degrees, and those of La Haute Borne 0.07.
_PITCH_DEG_PER_PCT = 0.085
# Each moves one signal of power, and the speed against wind with it.
_AT_WIND, _TORQUE = _OWN + _SPEED_PER_PCT * _SPEED, _AT_SPEED - _SPEED_PER_PCT * _SPEED
_SHEDDING = _PITCH_DEG_PER_PCT * _PITCH
# Shares of `_SHEDDING`, and their standard deviations. Judgements: an anemometer need not err alike
# in all winds, and pitched blades may feel all of their roughness or none.
_ANEMOMETER_SHEDDING, _ROTOR_SHEDDING, _NO_SHEDDING = (1, 0.35), (0.5, 0.5), (0, 0.15)
# A judgement: a skewed rotor feels less wind, though how much less above rated is little known.
_YAW_SHEDDING = (0.8, 0.7)
_SHEDDING_BY_CAUSE = {
    "anemometer": _ANEMOMETER_SHEDDING,
    "meter": _NO_SHEDDING,
    "yaw": _YAW_SHEDDING,
}

# Standard deviations of a change, with their shares. A judgement: most are of a few per cent, and a
# few far larger.
_SCALES_PCT = {2.5: 0.45, 6: 0.45, 20: 0.1}
# How far a loss warms a gearbox. A judgement: a wide range, since it depends on the cooler.
_HEAT_C_PER_PCT = np.geomspace(0.4, 5, 24)
# A judgement: blade work also changes the flow at the anemometer, by about this much of power.
_BLADE_WORK_ANEMOMETER_PCT = 4
# A judgement: power goes with two to three times the wind, so an anemometer's changes are larger.
_ANEMOMETER_SCALE = 2
# Weights of a change that the neighbours share. Judgements: likely after work on most of them, and
# otherwise less so with each further one.
_LOGGED_FLEET_WEIGHT, _FLEET_WEIGHT_PER_NEIGHBOUR = 3, 0.7
# A judgement: both turbines of a pair may lose alike, but one alone is likelier.
_PAIR_WEIGHT = 0.3
# Shares of turns that lose and that gain. A judgement: not every vane that is knocked is put right.
_TURN_SHARES = {-1: 0.7, 1: 0.3}
# Judgements: how far a turn's cost may miss the cosine's law, as a share, how far off the nacelle
# pointed anyway, and the share of the cost by which the skewed flow may move the anemometer.
_YAW_LAW_SLACK, _USUAL_YAW_ERROR_DEG, _SKEWED_FLOW_SHARE = 0.25, 3, 0.3


@dataclass(frozen=True)
class Circumstances:
    """`reach` is the share of a change below rated that could show in `full_load_power`, and
    `size_pct` the largest change that a view of power shows. The rest are as for `diagnose`."""

    coupling: float
    neighbour_count: int
    size_pct: float
    reach: float
    turn_deg: float


@dataclass(frozen=True)
class Way:
    """A sum of independent parts about a `mean`, given by one standard deviation of each.

    `main` is what the cause does to the turbine. Its first element is the change in power.
    """

    share: float
    main: _Floats
    further: list[_Floats]
    mean: _Floats = field(default_factory=lambda: np.zeros(len(SIGNALS)))


def signature_slack(known: Circumstances) -> _Floats:
    """How far each signal may miss any cause's signature.

    Judgements, per % of power: no signature is exact, and without slack a large change fits none.
    """
    at_speed = 0.05 + 0.15 * abs(known.coupling)
    return known.size_pct * np.array([0.1, 0.02, at_speed, 0.005, 0.05, 0.1, 0.08, 0, 0.05, 0.005])


def followers() -> dict[int, _Floats]:
    """The signals against wind share the anemometer's drift with power. For each one's place in
    `SIGNALS`, this gives how its error follows the errors of the others."""
    return {
        SIGNALS.index("rotor_speed"): _SPEED_PER_PCT * (_OWN - _AT_SPEED),
        SIGNALS.index("pitch"): _ROTOR_SHEDDING[0] * _PITCH_DEG_PER_PCT * _OWN,
    }


def ways_of(cause: str, is_logged: bool, known: Circumstances) -> Iterator[Way]:
    """Each with its share of the cause's probability."""
    # A change below rated reaches anything from none to all of `reach` into full load.
    knee = known.reach / 2 * _FULL_LOAD
    below_rated = _AT_WIND + known.coupling * _TORQUE + knee
    wind = below_rated + _ANEMOMETER_SHEDDING[0] * _SHEDDING
    shedding, doubt = _SHEDDING_BY_CAUSE.get(cause, _ROTOR_SHEDDING)
    rotor = below_rated + _NEIGHBOURS + shedding * _SHEDDING
    output = _OWN + _NEIGHBOURS + _AT_SPEED
    loose = [known.size_pct * doubt * _SHEDDING, known.size_pct * (cause != "meter") * knee]
    if cause == "yaw":
        yield from _yaw_ways(known.turn_deg, rotor, wind, loose)
        return
    by_cause: dict[str, list[tuple[_Floats, list[_Floats]]]] = {
        "aerodynamic": [(rotor, [_BLADE_WORK_ANEMOMETER_PCT * wind] * is_logged)],
        "gearbox": [(rotor - each * _HEAT, []) for each in _HEAT_C_PER_PCT],
        "electrical": [(output + knee + shedding * _SHEDDING, [])],
        "controller": _controller_ways(rotor, wind),
        # Judgements: blades a degree or two apart move their mean by a third of that, cost little,
        # and may change the pitch at which a power is reached.
        "blade_pitch": [(0.6 * rotor, [2 * _UNEVEN, *_set_anew(0.7, 2)])],
        "rating": [(_FULL_LOAD + 0.05 * rotor, [_PITCH])],
        "anemometer": [(_ANEMOMETER_SCALE * wind, [])],
        "meter": [(output + _FULL_LOAD, [])],
        "surroundings": [(_NEIGHBOURS, [])],
    }
    ways = [(1 / len(by_cause[cause]), *way) for way in by_cause[cause]]
    if cause == "surroundings" and (count := known.neighbour_count) > 1:
        shared = _LOGGED_FLEET_WEIGHT if is_logged else _FLEET_WEIGHT_PER_NEIGHBOUR**count
        ways.append((shared, _AT_WIND + _NEIGHBOURS - _FLEET + shedding * _SHEDDING, []))
    if cause == "aerodynamic" and known.neighbour_count == 1:
        # Both turbines of a pair lost alike.
        ways.append((_PAIR_WEIGHT, rotor - _NEIGHBOURS, []))
    for weight, main, further in ways:
        for scale, share in _SCALES_PCT.items():
            yield Way(weight * share, scale * main, [*further, *loose])


def _set_anew(fine_pitch_deg: float, torque_pct: float) -> list[_Floats]:
    """A judgement: such settings also move the speed's limits and the knee, by a little."""
    return [fine_pitch_deg * _FINE_PITCH, torque_pct * _TORQUE, _SPEED, _PITCH, 0.3 * _FULL_LOAD]


def _controller_ways(rotor: _Floats, wind: _Floats) -> list[tuple[_Floats, list[_Floats]]]:
    """Another torque law, another fine pitch, or both. The sizes are judgements: near the best
    speed, a torque law moves power at a given speed by much, and power itself hardly at all."""
    return [
        (0.25 * rotor, [0.5 * wind, *_set_anew(0, 8)]),
        (0.6 * rotor, [wind, *_set_anew(1, 2)]),
        (0.6 * rotor, [wind, *_set_anew(1, 8)]),
    ]


def _yaw_ways(
    turn_deg: float, rotor: _Floats, wind: _Floats, loose: list[_Floats]
) -> Iterator[Way]:
    """A yaw error that came, or went. Unlike any other cause, it says how large the change is."""
    cost = yaw_power_loss_pct(turn_deg)
    if_off = yaw_power_loss_pct(abs(turn_deg) + _USUAL_YAW_ERROR_DEG) - cost
    spread = np.hypot(_YAW_LAW_SLACK * cost, if_off)
    for sign, share in _TURN_SHARES.items():
        further = [_SKEWED_FLOW_SHARE * cost * wind, *loose]
        yield Way(share, spread * rotor, further, sign * cost * rotor)
