"""Wind that is the less alike at two spots, the further apart they are."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bladewatch.simulation._site.weather import Weather, mesoscale_gusts_ms
from bladewatch.simulation._timeline import Streams

# A judgement: how the wind of distant places differs for days on end, as a share of it.
_REGIONAL_FLOW = 0.02


def weather_at(
    positions: Sequence[complex], weather: Weather, correlation_km: float, streams: Streams
) -> Iterator[Weather]:
    """The weather at each spot in turn. The first has the site's own.

    The mesoscale gusts and a slower regional flow correlate by exp(-distance / `correlation_km`).
    The synoptic wind is the same everywhere.
    """
    if math.isinf(correlation_km):
        yield from (weather for _ in positions)
        return
    spots = np.array(positions)
    # Each row mixes only the sources up to its own, so the first spot has the first source alone.
    mixing = np.linalg.cholesky(np.exp(-np.abs(spots[:, None] - spots) / (1000 * correlation_km)))
    sources_ms = []
    for index, weights in enumerate(mixing):
        own = streams.within(f"spot {index}") if index else streams
        regional_ms = _REGIONAL_FLOW * weather.synoptic_speed_ms * own.wander("region", days=4)
        sources_ms.append(mesoscale_gusts_ms(weather.synoptic_speed_ms, own) + regional_ms)
        mixed_ms = sum(weight * each for weight, each in zip(weights, sources_ms, strict=False))
        speed_ms = np.abs(weather.wind_speed_ms + (mixed_ms - sources_ms[0]))
        yield replace(weather, wind_speed_ms=speed_ms)
