"""What makes an unchanged turbine look changed. None of it counts as a planted change.

The sizes here were set so that `measure_noise` finds the default site a little harder than La
Haute Borne. Run `benchmarks/records/simulator_noise.py` after touching one.
"""

from dataclasses import dataclass

import numpy as np

from bladewatch.simulation._site.character import Character
from bladewatch.simulation._site.inflow import Inflow, by_direction
from bladewatch.simulation._site.weather import Weather
from bladewatch.simulation._timeline import INTERVALS_PER_DAY, Floats, Streams
from bladewatch.simulation._turbines.rotor import HUB_HEIGHT_M, RADIUS_M

# A judgement: the slope that speeds the wind up by 1 % moves the anemometer's gain by this many.
_GAIN_PER_SPEED_UP = 0.3


@dataclass(frozen=True)
class Disturbances:
    rotor_wind_ratio: Floats
    """The wind that drives the rotor, over the wind at the hub."""
    blade_factor: Floats
    anemometer_gain: Floats
    vane_deg: Floats
    """The yaw error that the vane sees."""
    vane_bias_deg: Floats
    """The yaw error that it does not see."""


def simulate_disturbances(
    weather: Weather, inflow: Inflow, site: Character, own: Streams, shared: Streams
) -> Disturbances:
    """One turbine's disturbances. `shared` gives the same numbers to every turbine."""
    vane_deg = (2 + 22 / (inflow.speed_ms + 1.5)) * own.wander("yaw lag", hours=0.15)
    vane_bias_deg = 2 + site.vane_drift_deg * own.wander("vane bias", days=150)
    return Disturbances(
        rotor_wind_ratio=facing(vane_deg + vane_bias_deg) * _profile_ratio(weather, inflow, own),
        blade_factor=1 - _soiling(weather, site, own),
        anemometer_gain=_anemometer_gain(weather, inflow, site, own, shared),
        vane_deg=vane_deg,
        vane_bias_deg=vane_bias_deg,
    )


def facing(yaw_error_deg: Floats) -> Floats:
    """The share of the wind that drives the rotor: power falls with the square of the cosine."""
    share: Floats = np.cbrt(np.cos(np.radians(yaw_error_deg)) ** 2)
    return share


def _profile_ratio(weather: Weather, inflow: Inflow, streams: Streams) -> Floats:
    """The cube-mean wind over the disc, against the hub's."""
    shear = weather.shear_exponent
    # Second order in radius over height, for a power-law profile.
    power_law = shear * (3 * shear - 1) * (RADIUS_M / HUB_HEIGHT_M) ** 2 / 8
    # No real profile is a power law, least of all in light wind.
    kinks = 0.13 / (inflow.speed_ms + 2) * streams.wander("profile", hours=1)
    return 1 + power_law + kinks


def _soiling(weather: Weather, site: Character, streams: Streams) -> Floats:
    """The share of the power coefficient lost to insects and dust, which rain washes off."""
    timeline = streams.timeline
    warmth = weather.temperature_c.reshape(-1, INTERVALS_PER_DAY).mean(axis=1)
    rain_mm = weather.rain_mm.reshape(-1, INTERVALS_PER_DAY).sum(axis=1)
    swarms = np.exp(0.45 * streams.wander("swarms", days=25)[::INTERVALS_PER_DAY])
    deposits = (0.0002 + 0.00016 * np.maximum(warmth - 8, 0)) * swarms * site.soiling
    kept = np.exp(-rain_mm / 45 - 1 / 60)
    loss = [float(deposits[0]) * 15]
    for deposit, share in zip(deposits.tolist(), kept.tolist(), strict=True):
        loss.append(loss[-1] * share + deposit)
    wear = site.surface_wear * streams.wander("surface", days=250)
    return np.interp(timeline.elapsed_days, np.arange(timeline.days + 1), loss) + wear


def _anemometer_gain(
    weather: Weather, inflow: Inflow, site: Character, own: Streams, shared: Streams
) -> Floats:
    """What the nacelle anemometer reads, over the free wind at the hub."""
    # The flow round the nacelle depends on how the air is layered and on the slope it came over.
    response = 0.017 + site.stability_response * own.constant("response to stability")
    layering = -response * weather.stability
    slope = site.upflow * by_direction(inflow.direction_deg, own.within("upflow"))
    slope += _GAIN_PER_SPEED_UP * inflow.rough_speed_up
    air_mass = 0.008 * shared.wander("flow distortion", days=9)
    distortion = site.flow_distortion * own.wander("flow distortion", days=3)
    gusts = 0.18 / (inflow.speed_ms + 2) * own.wander("nacelle flow", hours=0.3)
    # Cold bearings slow the cups.
    friction = 0.00065 * (weather.temperature_c - 10)
    ageing = site.anemometer_ageing * own.wander("ageing", days=200)
    calibration = 0.008 * own.constant("calibration") + ageing
    # The hub sits deeper in a wake than the rotor as a whole.
    waked = -0.05 * inflow.wake_deficit
    return 1 + layering + slope + air_mass + distortion + gusts + friction + calibration + waked
