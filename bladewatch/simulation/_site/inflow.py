"""The wind at one spot of the site: the weather, bent by the terrain and slowed by wakes."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bladewatch.simulation._site.character import Character
from bladewatch.simulation._site.weather import Weather
from bladewatch.simulation._timeline import YEAR_DAYS, Floats, Streams
from bladewatch.simulation._turbines.rotor import ROTOR_DIAMETER_M

_WAKE_REACH_DIAMETERS = 20
_WAKE_SECTOR_DEG = 30
# A judgement: ridges and woods are felt over sectors down to 15 degrees wide.
_ROUGH_HARMONICS = 12


@dataclass(frozen=True)
class WakeSource:
    position: complex
    thrust_coefficient: Floats
    """The mean over each interval, so 0 while the turbine stands still."""


@dataclass(frozen=True)
class Inflow:
    """Ten-minute figures at hub height."""

    speed_ms: Floats
    speed_std_ms: Floats
    direction_deg: Floats
    direction_std_deg: Floats
    wake_deficit: Floats
    rough_speed_up: Floats
    """The share of the wind that is owed to `Scenario.terrain_pct`."""


def local_inflow(
    position: complex,
    weather: Weather,
    sources: Iterable[WakeSource],
    site: Character,
    streams: Streams,
) -> Inflow:
    deficit = wake_deficit(position, weather, sources)
    channelling = by_direction(weather.wind_direction_deg, streams.within("channelling"))
    rough = site.terrain * by_direction(
        weather.wind_direction_deg, streams.within("rough terrain"), _ROUGH_HARMONICS
    )
    # Hedges and crops grow and are cut, so one spot's speed-up over another's does not stay put.
    terrain = (
        0.012 * streams.constant("exposure")
        + 0.012 * by_direction(weather.wind_direction_deg, streams.within("terrain"))
        + 0.025 * channelling * weather.stability
        + site.vegetation * streams.wander("vegetation", days=200)
        + site.local_flow * streams.wander("local flow", days=4)
        + site.season * _season(weather, streams)
        + rough
    )
    ambient_std_ms = weather.turbulence_intensity * weather.wind_speed_ms
    eddies_ms = (0.11 + 0.27 * ambient_std_ms) * streams.wander("eddies", hours=0.17)
    speed_ms = np.abs(weather.wind_speed_ms * (1 + terrain) * (1 - deficit) + eddies_ms)
    speed_std_ms = np.hypot(ambient_std_ms, 0.5 * deficit * weather.wind_speed_ms)
    speed_std_ms *= np.exp(0.11 * streams.white("gustiness"))
    speed_std_ms = np.minimum(speed_std_ms, 0.36 * speed_ms)
    sideways = 0.8 * speed_std_ms * np.exp(0.15 * streams.white("sideways gustiness"))
    veer_deg = 18 / (speed_ms + 2) * streams.wander("local direction", hours=0.5)
    return Inflow(
        speed_ms=speed_ms,
        speed_std_ms=speed_std_ms,
        direction_deg=(weather.wind_direction_deg + veer_deg) % 360,
        direction_std_deg=np.degrees(np.arctan2(sideways, speed_ms)),
        wake_deficit=deficit,
        rough_speed_up=rough,
    )


def wake_deficit(position: complex, weather: Weather, sources: Iterable[WakeSource]) -> Floats:
    """The share of wind speed lost to Gaussian wakes, which add in quadrature.

    A wake widens faster in turbulent air, and its depth follows from the thrust it must carry.
    """
    squared = np.zeros_like(weather.wind_speed_ms)
    for source in sources:
        towards = (source.position - position) / ROTOR_DIAMETER_M
        if not 0 < abs(towards) <= _WAKE_REACH_DIAMETERS:
            continue
        apart_deg = np.abs(weather.wind_direction_deg - np.degrees(np.angle(towards)) % 360)
        behind = np.flatnonzero(np.abs(apart_deg - 180) > 180 - _WAKE_SECTOR_DEG)
        angle = np.radians(apart_deg[behind])
        growth = 0.005 + 0.3 * weather.turbulence_intensity[behind]
        width = 0.33 + growth * abs(towards) * np.cos(angle)
        depth = 1 - np.sqrt(1 - source.thrust_coefficient[behind] / (8 * width**2))
        squared[behind] += depth**2 * np.exp(-((abs(towards) * np.sin(angle) / width) ** 2))
    return np.sqrt(squared)


def by_direction(direction_deg: Floats, streams: Streams, harmonics: int = 4) -> Floats:
    """A fixed, smooth pattern round the compass, with a variance of 1."""
    compass = np.radians(np.arange(361))
    phases = streams.generator("pattern").uniform(0, 2 * np.pi, harmonics)
    waves = np.cos(np.outer(compass, np.arange(1, harmonics + 1)) + phases)
    pattern = waves.sum(axis=1) / np.sqrt(harmonics / 2)
    values: Floats = pattern[np.rint(direction_deg).astype(int)]
    return values


def _season(weather: Weather, streams: Streams) -> Floats:
    """A yearly wave whose size and phase are the spot's own, with a variance of 1 over spots."""
    angle = 2 * np.pi * weather.day_of_year / YEAR_DAYS
    return streams.constant("leaves") * np.cos(angle) + streams.constant("crops") * np.sin(angle)
