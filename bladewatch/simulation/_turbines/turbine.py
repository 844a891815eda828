"""One turbine's true behaviour over each ten minutes, before any sensor reads it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from bladewatch.simulation._changes import Condition
from bladewatch.simulation._site.disturbances import Disturbances, facing
from bladewatch.simulation._site.inflow import Inflow
from bladewatch.simulation._timeline import INTERVAL_S, Floats, Integers
from bladewatch.simulation._turbines import rotor
from bladewatch.simulation._turbines.rotor import Machine, OperatingPoint, operating_point
from bladewatch.simulation._wear import OverTime

STRONGEST_GUST_STD = 2.7
"""The wind within an interval is Gaussian, out to this many deviations."""

_GUSTS = np.linspace(-STRONGEST_GUST_STD, STRONGEST_GUST_STD, 9)
_GUST_WEIGHTS = np.exp(-(_GUSTS**2) / 2) / np.exp(-(_GUSTS**2) / 2).sum()
# The rotor averages out the smallest eddies.
_FELT_TURBULENCE = 0.9
_ANEMOMETER_WEIGHTS = {"torque": 0.0, "anemometer": 0.7}
_STANDBY_POWER_KW = -4.0
_FEATHERED_DEG = 88.0
_WAITING_DEG = 45.0
# Maniaci et al. find the effect of a repair mainly in upper region 2. The rest is a judgement: a
# bell round that wind, over a floor of half its height.
_WORST_WORN_MS = 9.5
_WORN_WIDTH_MS = 2.0
_WORN_FLOOR = 0.5
# "Below rated" is from 4 to 11 m/s, in the Weibull wind of the default site.
_BELOW_RATED_MS = np.arange(4.25, 11, 0.5)
_WEIBULL_SCALE_MS = 8.1
_WEIBULL_SHAPE = 2.3
_TYPICAL_LOSS = 0.03


@dataclass(frozen=True)
class Statistics:
    mean: Floats
    std: Floats
    min: Floats
    max: Floats


@dataclass(frozen=True)
class Run:
    """A turbine in its wind: all that is needed to work out what it does."""

    machine: Machine
    wind_ms: Floats
    wind_std_ms: Floats
    stopped_s: Integers
    running_s: Integers
    """The rest of the interval is spent stopped by an alarm, or waiting for wind."""

    def during(self, intervals: slice) -> "Run":
        return Run(
            self.machine.during(intervals),
            self.wind_ms[intervals].copy(),
            self.wind_std_ms[intervals].copy(),
            self.stopped_s[intervals].copy(),
            self.running_s[intervals].copy(),
        )

    def running(self, gusts: Floats) -> OperatingPoint:
        """The operating point in each row of `gusts`, given in deviations from the mean wind."""
        return operating_point(self.wind_ms + gusts * self.wind_std_ms, self.machine)

    def parked(self) -> OperatingPoint:
        alarmed = self.stopped_s > 0
        return OperatingPoint(
            power_kw=np.full_like(self.wind_ms, _STANDBY_POWER_KW),
            rotor_speed_rpm=np.where(alarmed, 0.0, 0.5 * self.wind_ms),
            pitch_deg=np.where(alarmed, _FEATHERED_DEG, _WAITING_DEG),
        )

    def statistics(self) -> dict[str, Statistics]:
        """Ten-minute statistics of power, rotor speed and pitch, by their column names."""
        running, parked = self.running(_GUSTS[:, None]), self.parked()
        share = self.running_s / INTERVAL_S
        return {
            name: _mix(values, getattr(parked, name), share)
            for name, values in vars(running).items()
        }

    def mean_power_kw(self) -> Floats:
        running_kw = _weighted(self.running(_GUSTS[:, None]).power_kw)
        share = self.running_s / INTERVAL_S
        return share * running_kw + (1 - share) * _STANDBY_POWER_KW


@dataclass(frozen=True)
class Surroundings:
    """What a turbine meets whatever its condition, so what a counterfactual run holds fixed."""

    inflow: Inflow
    disturbances: Disturbances
    air_density_kgm3: Floats
    setpoint_kw: Floats
    stopped_s: Integers
    controller: str
    rain_years: OverTime

    def as_met(self, condition: Condition) -> tuple[Inflow, Disturbances]:
        """With the shelter and the vane's error of `condition`."""
        inflow, disturbances = self.inflow, self.disturbances
        for shelter in condition.shelters:
            left = shelter(inflow.direction_deg)
            inflow = replace(
                inflow, speed_ms=left * inflow.speed_ms, speed_std_ms=left * inflow.speed_std_ms
            )
        if condition.vane_error_deg.any():
            usual_deg = disturbances.vane_deg + disturbances.vane_bias_deg
            turned = facing(usual_deg + condition.vane_error_deg) / facing(usual_deg)
            disturbances = replace(
                disturbances,
                rotor_wind_ratio=turned * disturbances.rotor_wind_ratio,
                vane_bias_deg=disturbances.vane_bias_deg + condition.vane_error_deg,
            )
        return inflow, disturbances

    def run(self, condition: Condition) -> Run:
        inflow, disturbances = self.as_met(condition)
        gain = disturbances.anemometer_gain * condition.anemometer_factor
        wind_ms = inflow.speed_ms * disturbances.rotor_wind_ratio
        intact = _intact(wind_ms, condition.erosion, condition.rain_erosion)
        machine = Machine(
            air_density_kgm3=self.air_density_kgm3,
            blade_efficiency=disturbances.blade_factor * condition.blade_factor * intact,
            gearbox_efficiency=rotor.GEARBOX_EFFICIENCY * condition.gearbox_factor,
            electrical_efficiency=rotor.ELECTRICAL_EFFICIENCY * condition.electrical_factor,
            fine_pitch_deg=rotor.FINE_PITCH_DEG + condition.pitch_shift_deg,
            torque_gain=rotor.TORQUE_GAIN * condition.torque_factor,
            anemometer_weight=np.full_like(gain, _ANEMOMETER_WEIGHTS[self.controller]),
            anemometer_ratio=gain / disturbances.rotor_wind_ratio,
            setpoint_kw=self.setpoint_kw,
        )
        return Run(
            machine=machine,
            wind_ms=wind_ms,
            wind_std_ms=_FELT_TURBULENCE * inflow.speed_std_ms,
            stopped_s=self.stopped_s,
            running_s=running_seconds(wind_ms, self.stopped_s),
        )


def running_seconds(wind_ms: Floats, stopped_s: Integers) -> Integers:
    """Just below cut-in, a turbine runs for part of the interval."""
    windy_share = np.clip((wind_ms - rotor.CUT_IN_MS) / 0.7 + 1, 0, 1)
    seconds: Integers = np.rint((INTERVAL_S - stopped_s) * windy_share).astype(np.int64)
    return seconds


def warranted_power_curve() -> pd.DataFrame:
    """A new, clean turbine in standard air at 10 % turbulence."""
    wind_ms = np.arange(3.0, rotor.CUT_OUT_MS + 0.25, 0.5)
    power_kw = np.maximum(_standard_power_kw(wind_ms, np.ones_like(wind_ms)), 0).round()
    return pd.DataFrame({"model": rotor.MODEL, "wind_speed_ms": wind_ms, "power_kw": power_kw})


def loss_below_rated(erosion: Floats, rain_erosion: Floats) -> Floats:
    """The share of power below rated that blades in each state lose, in one and the same wind."""
    return _lost_share(_intact(_BELOW_RATED_MS, erosion[:, None], rain_erosion[:, None]))


def _intact(wind_ms: Floats, erosion: Floats, rain_erosion: Floats) -> Floats:
    """The share of the power coefficient that both kinds of erosion leave."""
    return (1 - erosion) * (1 - rain_erosion * _worn_pattern(wind_ms) / _loss_per_pattern())


def _worn_pattern(wind_ms: Floats) -> Floats:
    bell: Floats = np.exp(-(((wind_ms - _WORST_WORN_MS) / _WORN_WIDTH_MS) ** 2) / 2)
    return _WORN_FLOOR + (1 - _WORN_FLOOR) * bell


@cache
def _loss_per_pattern() -> float:
    intact = 1 - _TYPICAL_LOSS * _worn_pattern(_BELOW_RATED_MS)
    return float(_lost_share(intact[None, :])[0]) / _TYPICAL_LOSS


def _lost_share(intact: Floats) -> Floats:
    """For each row of `intact`, whose columns are the winds below rated."""
    relative = _BELOW_RATED_MS / _WEIBULL_SCALE_MS
    frequency = relative ** (_WEIBULL_SHAPE - 1) * np.exp(-(relative**_WEIBULL_SHAPE))
    new_kw = _standard_power_kw(_BELOW_RATED_MS, np.ones_like(_BELOW_RATED_MS))
    worn_kw = _standard_power_kw(np.tile(_BELOW_RATED_MS, len(intact)), intact.ravel())
    lost: Floats = (frequency * (new_kw - worn_kw.reshape(intact.shape))).sum(axis=1)
    return lost / float((frequency * new_kw).sum())


def _standard_power_kw(wind_ms: Floats, blade_efficiency: Floats) -> Floats:
    ones = np.ones_like(wind_ms)
    machine = Machine(
        air_density_kgm3=rotor.STANDARD_DENSITY_KGM3 * ones,
        blade_efficiency=blade_efficiency,
        gearbox_efficiency=rotor.GEARBOX_EFFICIENCY * ones,
        electrical_efficiency=rotor.ELECTRICAL_EFFICIENCY * ones,
        fine_pitch_deg=rotor.FINE_PITCH_DEG * ones,
        torque_gain=rotor.TORQUE_GAIN * ones,
        anemometer_weight=0 * ones,
        anemometer_ratio=ones,
        setpoint_kw=rotor.RATED_POWER_KW * ones,
    )
    never = np.zeros(len(wind_ms), dtype=np.int64)
    std_ms = _FELT_TURBULENCE * 0.1 * wind_ms
    return Run(machine, wind_ms, std_ms, never, running_seconds(wind_ms, never)).mean_power_kw()


def _weighted(values: Floats) -> Floats:
    # Not a matrix product, whose rounding can depend on the number of BLAS threads.
    mean: Floats = (_GUST_WEIGHTS[:, None] * values).sum(axis=0)
    return mean


def _mix(running: Floats, parked: Floats, running_share: Floats) -> Statistics:
    """Statistics of an interval spent partly in the gusts and partly parked."""
    parked_share = 1 - running_share
    mean = running_share * _weighted(running) + parked_share * parked
    square = running_share * _weighted(running**2) + parked_share * parked**2
    lowest = np.where(running_share > 0, running.min(axis=0), parked)
    highest = np.where(running_share > 0, running.max(axis=0), parked)
    return Statistics(
        mean=mean,
        std=np.sqrt(np.maximum(square - mean**2, 0)),
        min=np.where(parked_share > 0, np.minimum(lowest, parked), lowest),
        max=np.where(parked_share > 0, np.maximum(highest, parked), highest),
    )
