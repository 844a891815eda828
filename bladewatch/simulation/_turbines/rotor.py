"""The turbine type: its rotor, drivetrain and controller, in steady state at a given wind."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from bladewatch.simulation._timeline import Floats

MODEL = "SIM82"
RATED_POWER_KW = 2000.0
ROTOR_DIAMETER_M = 82.0
HUB_HEIGHT_M = 80.0
CUT_IN_MS = 3.5
RATED_MS = 12.0
CUT_OUT_MS = 25.0
STANDARD_DENSITY_KGM3 = 1.225

RADIUS_M = ROTOR_DIAMETER_M / 2
SWEPT_AREA_M2 = np.pi * RADIUS_M**2
PEAK_POWER_COEFFICIENT = 0.47
BEST_TIP_SPEED_RATIO = 8.0
BEST_PITCH_DEG = -2.5

# The factory settings leave a little on the table, so that a controller update can gain.
FINE_PITCH_DEG = -1.0
TORQUE_GAIN = 1.1
MINIMUM_SPEED_RPM = 9.0
RATED_SPEED_RPM = 17.0
GEAR_RATIO = 105.0

GEARBOX_EFFICIENCY = 0.97
ELECTRICAL_EFFICIENCY = 0.96
NO_LOAD_LOSS_KW = 12.0

_TIP_MS_PER_RPM = 2 * np.pi * RADIUS_M / 60


@dataclass(frozen=True)
class Machine:
    """All that sets the operating point apart from the wind: one value per interval."""

    air_density_kgm3: Floats
    blade_efficiency: Floats
    gearbox_efficiency: Floats
    electrical_efficiency: Floats
    fine_pitch_deg: Floats
    torque_gain: Floats
    """Generator torque at a given speed, over the torque that is ideal in standard air."""
    anemometer_weight: Floats
    """The share of the speed demand that comes from the anemometer instead of the torque law."""
    anemometer_ratio: Floats
    """The wind that the anemometer reads, over the wind that the rotor feels."""
    setpoint_kw: Floats

    def during(self, intervals: slice) -> Self:
        return type(self)(*(getattr(self, f.name)[intervals].copy() for f in fields(self)))


@dataclass(frozen=True)
class OperatingPoint:
    power_kw: Floats
    rotor_speed_rpm: Floats
    pitch_deg: Floats


def power_coefficient(tip_speed_ratio: Floats, pitch_deg: Floats) -> Floats:
    """The share of the wind's power that clean blades capture.

    The torque coefficient falls linearly with tip-speed ratio, and lift is lost with the square of
    the distance from the best pitch. Both can be inverted in closed form.
    """
    relative = tip_speed_ratio / BEST_TIP_SPEED_RATIO
    pitched = (pitch_deg - BEST_PITCH_DEG) / _pitch_to_no_torque_deg(tip_speed_ratio)
    return PEAK_POWER_COEFFICIENT * _positive(relative * (2 - relative)) * _positive(1 - pitched**2)


def wind_power_kw(wind_ms: Floats, air_density_kgm3: Floats) -> Floats:
    return 0.0005 * SWEPT_AREA_M2 * air_density_kgm3 * wind_ms * wind_ms * wind_ms


def shaft_power_kw(power_kw: Floats, machine: Machine) -> Floats:
    """The power that enters the generator when `power_kw` leaves the turbine."""
    return (power_kw + NO_LOAD_LOSS_KW) / machine.electrical_efficiency


def operating_point(wind_ms: Floats, machine: Machine) -> OperatingPoint:
    """Where a running turbine settles. The last axis of `wind_ms` is the machine's intervals.

    Between its speed limits the rotor follows the torque law at fine pitch. Once that would pass
    the set point, the blades pitch to hold it.
    """
    wind_ms = np.maximum(wind_ms, 0.1)
    transmitted = machine.blade_efficiency * machine.gearbox_efficiency
    offered_kw = wind_power_kw(wind_ms, machine.air_density_kgm3 * transmitted)
    demanded_kw = shaft_power_kw(machine.setpoint_kw, machine)

    tip_speed_ms = np.clip(
        _tracked_tip_speed_ratio(machine) * wind_ms,
        MINIMUM_SPEED_RPM * _TIP_MS_PER_RPM,
        _highest_tip_speed_ms(demanded_kw, machine),
    )
    ratio = tip_speed_ms / wind_ms
    unpitched_kw = offered_kw * power_coefficient(ratio, machine.fine_pitch_deg)

    limited = unpitched_kw > demanded_kw
    pitch_deg = np.broadcast_to(machine.fine_pitch_deg, ratio.shape).copy()
    pitch_deg[limited] = _pitch_for(ratio[limited], (demanded_kw / offered_kw)[limited])
    shaft_kw = np.minimum(unpitched_kw, demanded_kw)
    return OperatingPoint(
        power_kw=shaft_kw * machine.electrical_efficiency - NO_LOAD_LOSS_KW,
        rotor_speed_rpm=tip_speed_ms / _TIP_MS_PER_RPM,
        pitch_deg=pitch_deg,
    )


def nominal_tip_speed_ms(wind_ms: Floats) -> Floats:
    """Of a running rotor at its best tip-speed ratio, between its limits of speed."""
    lowest_ms, highest_ms = MINIMUM_SPEED_RPM * _TIP_MS_PER_RPM, RATED_SPEED_RPM * _TIP_MS_PER_RPM
    return np.clip(BEST_TIP_SPEED_RATIO * wind_ms, lowest_ms, highest_ms)


def thrust_coefficient(wind_ms: Floats, setpoint_kw: Floats) -> Floats:
    """Thrust of a running turbine, by momentum theory from the power it takes out of the wind."""
    offered_kw = wind_power_kw(np.maximum(wind_ms, 0.1), np.array(STANDARD_DENSITY_KGM3))
    needed = setpoint_kw / (GEARBOX_EFFICIENCY * ELECTRICAL_EFFICIENCY * offered_kw)
    # Drag and tip losses slow the wind without reaching the shaft.
    extracted = np.minimum(needed, PEAK_POWER_COEFFICIENT) / 0.815
    induction = np.linspace(0, 1 / 3, 50)
    return np.interp(
        extracted, 4 * induction * (1 - induction) ** 2, 4 * induction * (1 - induction)
    )


def _tracked_tip_speed_ratio(machine: Machine) -> Floats:
    """Where the rotor's torque meets the generator's, which grows with the square of speed."""
    at_fine_pitch = power_coefficient(np.array(BEST_TIP_SPEED_RATIO), machine.fine_pitch_deg)
    drive = (
        (machine.air_density_kgm3 / STANDARD_DENSITY_KGM3)
        * (machine.gearbox_efficiency / GEARBOX_EFFICIENCY)
        * (at_fine_pitch / PEAK_POWER_COEFFICIENT)
        * machine.blade_efficiency
        / machine.torque_gain
    )
    # The positive root of x^2 = drive (2 - x), with x the ratio over the best ratio.
    balanced = (np.sqrt(drive**2 + 8 * drive) - drive) / 2
    steered = machine.anemometer_ratio / np.cbrt(machine.torque_gain)
    return BEST_TIP_SPEED_RATIO * (balanced + machine.anemometer_weight * (steered - balanced))


def _highest_tip_speed_ms(demanded_kw: Floats, machine: Machine) -> Floats:
    """Rated speed, or under a low set point the speed at which the torque law gives that power."""
    at_unit_wind_kw = wind_power_kw(np.array(1.0), np.array(STANDARD_DENSITY_KGM3))
    law_kw = machine.torque_gain * at_unit_wind_kw * PEAK_POWER_COEFFICIENT * GEARBOX_EFFICIENCY
    tip_speed_ms: Floats = BEST_TIP_SPEED_RATIO * np.cbrt(demanded_kw / law_kw)
    return np.clip(
        tip_speed_ms, MINIMUM_SPEED_RPM * _TIP_MS_PER_RPM, RATED_SPEED_RPM * _TIP_MS_PER_RPM
    )


def _pitch_for(tip_speed_ratio: Floats, wanted_coefficient: Floats) -> Floats:
    best = power_coefficient(tip_speed_ratio, np.array(BEST_PITCH_DEG))
    shed = np.sqrt(1 - wanted_coefficient / best)
    return BEST_PITCH_DEG + _pitch_to_no_torque_deg(tip_speed_ratio) * shed


def _pitch_to_no_torque_deg(tip_speed_ratio: Floats) -> Floats:
    """The inflow angle at the part of the blade that does most of the work."""
    return np.degrees(np.arctan(1 / (0.65 * tip_speed_ratio)))


def _positive(values: Floats) -> Floats:
    return np.maximum(values, 0.0)
