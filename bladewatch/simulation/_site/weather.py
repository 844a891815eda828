"""The weather over the whole site, at hub height and undisturbed by the turbines."""

from dataclasses import dataclass

import numpy as np

from bladewatch.simulation._scenario import Scenario
from bladewatch.simulation._site.layout import ELEVATION_M, LATITUDE_DEG, LONGITUDE_DEG
from bladewatch.simulation._timeline import YEAR_DAYS, Floats, Streams, lagged
from bladewatch.simulation._turbines.rotor import HUB_HEIGHT_M

ZERO_CELSIUS_K = 273.15
_DRY_AIR_J_KGK = 287.05
_PREVAILING_FLOW = 0.75 * np.exp(1j * np.radians(245))
# The long-term mean length of that flow plus the unit-variance weather systems added to it.
_MEAN_FLOW = 1.44


@dataclass(frozen=True)
class Weather:
    """One value per interval. Directions are where the wind comes from."""

    synoptic_speed_ms: Floats
    synoptic_direction_deg: Floats
    """The synoptic wind is the part that a reanalysis can resolve."""
    wind_speed_ms: Floats
    wind_direction_deg: Floats
    stability: Floats
    """From -1 on a sunny afternoon, through 0 in a gale, to 1 on a calm, clear night."""
    shear_exponent: Floats
    turbulence_intensity: Floats
    temperature_c: Floats
    pressure_hpa: Floats
    humidity_pct: Floats
    air_density_kgm3: Floats
    rain_mm: Floats
    day_of_year: Floats


def simulate_weather(scenario: Scenario, streams: Streams) -> Weather:
    timeline = streams.timeline
    days = timeline.elapsed_days
    day_of_year = days + timeline.start.timetuple().tm_yday - 1
    winter = np.cos(2 * np.pi * (day_of_year - 18) / YEAR_DAYS)
    sun = _sun_height(day_of_year)
    cloud = streams.wander("cloud", hours=20) + 0.25 * winter
    clear = 1 / (1 + np.exp(cloud))

    synoptic_ms, synoptic_deg = _synoptic_wind(scenario, streams, winter)
    heating = lagged((0.4 + 1.2 * clear) * (0.75 - 3.2 * sun), hours=1.5)
    air_mass = 0.45 * streams.wander("air mass", days=5) + 0.3 * streams.wander("layers", hours=3)
    stability = np.tanh((heating + air_mass) / (0.8 + (synoptic_ms / 11) ** 2))

    gusts_ms = mesoscale_gusts_ms(synoptic_ms, streams)
    speed_ms = np.abs(synoptic_ms * (1 + 0.05 * stability) + gusts_ms)
    meander_deg = 45 / (speed_ms + 2) * streams.wander("mesoscale direction", hours=1.5)
    turbulence = (
        scenario.turbulence_intensity
        * (0.7 + 3 / (speed_ms + 2))
        * np.exp(-0.35 * stability + 0.13 * streams.wander("turbulence", hours=2))
    )

    daily_swing = lagged((0.4 + 1.2 * clear) * sun, hours=3)
    temperature_c = (
        7.5 - 6.5 * winter + 10 * daily_swing + 3.3 * streams.wander("temperature", days=4)
    )
    pressure_hpa = (
        1014 * np.exp(-(ELEVATION_M + HUB_HEIGHT_M) / 8300)
        + 8 * streams.wander("pressure", days=4)
        - 2 * cloud
    )
    dampness = 84 + 4 * winter - 35 * daily_swing + 6 * cloud
    humidity_pct = np.clip(dampness + 5 * streams.wander("humidity", hours=12), 20, 100)
    showers = 0.75 * cloud + 0.65 * streams.wander("showers", hours=2)
    return Weather(
        synoptic_speed_ms=synoptic_ms,
        synoptic_direction_deg=synoptic_deg,
        wind_speed_ms=speed_ms,
        wind_direction_deg=(synoptic_deg + meander_deg - 4 * stability) % 360,
        stability=stability,
        shear_exponent=0.19 + 0.15 * stability + 0.04 * streams.wander("shear", hours=4),
        turbulence_intensity=turbulence,
        temperature_c=temperature_c,
        pressure_hpa=pressure_hpa,
        humidity_pct=humidity_pct,
        air_density_kgm3=_air_density_kgm3(temperature_c, pressure_hpa, humidity_pct),
        rain_mm=0.27 * np.maximum(showers - 1.25, 0),
        day_of_year=day_of_year,
    )


def mesoscale_gusts_ms(synoptic_ms: Floats, streams: Streams) -> Floats:
    return (0.3 + 0.05 * synoptic_ms) * streams.wander("mesoscale speed", hours=1.2)


def dew_point_c(temperature_c: Floats, humidity_pct: Floats) -> Floats:
    """The Magnus formula, inverted."""
    exponent = np.log(humidity_pct / 100) + _magnus_exponent(temperature_c)
    return 243.12 * exponent / (17.62 - exponent)


def _magnus_exponent(temperature_c: Floats) -> Floats:
    return 17.62 * temperature_c / (243.12 + temperature_c)


def _air_density_kgm3(temperature_c: Floats, pressure_hpa: Floats, humidity_pct: Floats) -> Floats:
    vapour_hpa = humidity_pct / 100 * 6.112 * np.exp(_magnus_exponent(temperature_c))
    kelvin = temperature_c + ZERO_CELSIUS_K
    return 100 * (pressure_hpa - 0.378 * vapour_hpa) / (_DRY_AIR_J_KGK * kelvin)


def _synoptic_wind(scenario: Scenario, streams: Streams, winter: Floats) -> tuple[Floats, Floats]:
    """Speed and direction of a prevailing flow with passing systems and longer regimes on top."""

    def systems(name: str) -> Floats:
        passing = lagged(streams.wander(f"systems {name}", hours=36), hours=2)
        return 0.97 * passing + 0.38 * streams.wander(f"regimes {name}", days=10)

    flow = _PREVAILING_FLOW + systems("north") + 1j * systems("east")
    # The exponent narrows the distribution to a Weibull shape near 2.3, as found inland.
    speed_ms = 1.03 * scenario.mean_wind_speed_ms * (np.abs(flow) / _MEAN_FLOW) ** 0.85
    speed_ms *= 1 + 0.14 * winter
    years = streams.timeline.interval_starts.astype("M8[Y]").astype(int) + 1970
    for year, factor in scenario.wind_factor_by_year.items():
        speed_ms[years == year] *= factor
    return speed_ms, np.degrees(np.angle(flow)) % 360


def _sun_height(day_of_year: Floats) -> Floats:
    """The sine of the sun's elevation, and 0 at night."""
    declination = np.radians(-23.44) * np.cos(2 * np.pi * (day_of_year + 10) / YEAR_DAYS)
    hour_angle = 2 * np.pi * (day_of_year % 1 - 0.5) + np.radians(LONGITUDE_DEG)
    latitude = np.radians(LATITUDE_DEG)
    height: Floats = np.sin(latitude) * np.sin(declination)
    height += np.cos(latitude) * np.cos(declination) * np.cos(hour_angle)
    return np.maximum(height, 0)
