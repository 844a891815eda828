"""How much of an average year's rain a turbine's blades have met, by the drops' kinetic energy."""

from datetime import date
from functools import cache

import numpy as np

from bladewatch.simulation._scenario import Scenario
from bladewatch.simulation._site.weather import simulate_weather
from bladewatch.simulation._timeline import (
    INTERVAL_S,
    INTERVALS_PER_DAY,
    YEAR_DAYS,
    Floats,
    Integers,
    Streams,
    Timeline,
)
from bladewatch.simulation._turbines.rotor import nominal_tip_speed_ms
from bladewatch.simulation._turbines.turbine import running_seconds
from bladewatch.simulation._wear import OverTime

# One year's impacts differ from the mean by about a sixth, so this many give it to 4 %.
_CLIMATE_YEARS = 20


def rain_years(
    rain_mm: Floats, wind_ms: Floats, stopped_s: Integers, mean_wind_speed_ms: float
) -> OverTime:
    """The running sum for one turbine. Before the simulation, every day is an average one."""

    @cache
    def at_interval_edges() -> Floats:
        energy = _impact_energy(rain_mm, wind_ms, stopped_s)
        return np.append(0, np.cumsum(energy)) / _average_year(mean_wind_speed_ms)

    def met(days: Floats) -> Floats:
        years = at_interval_edges()
        since_start = np.interp(days * INTERVALS_PER_DAY, np.arange(len(years)), years)
        return since_start + np.minimum(days, 0) / YEAR_DAYS

    return met


def _impact_energy(rain_mm: Floats, wind_ms: Floats, stopped_s: Integers) -> Floats:
    """In no unit. The tip sweeps up water in step with its speed, and hits it at that speed."""
    running_share = running_seconds(wind_ms, stopped_s) / INTERVAL_S
    return running_share * rain_mm * nominal_tip_speed_ms(wind_ms) ** 3


@cache
def _average_year(mean_wind_speed_ms: float) -> float:
    """Of a turbine with no wake and no stop, in weather that no scenario's seed or length moves."""
    timeline = Timeline(date(2000, 1, 1), round(_CLIMATE_YEARS * YEAR_DAYS))
    scenario = Scenario(mean_wind_speed_ms=mean_wind_speed_ms)
    weather = simulate_weather(scenario, Streams(0, timeline, "climate"))
    never = np.zeros(timeline.count, dtype=np.int64)
    energy = _impact_energy(weather.rain_mm, weather.wind_speed_ms, never)
    return float(energy.sum()) / _CLIMATE_YEARS
