"""Second-by-second samples that add up to the ten-minute records."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import ndtri

from bladewatch.simulation._timeline import (
    DAY_S,
    INTERVAL_S,
    INTERVALS_PER_DAY,
    Flags,
    Floats,
    Streams,
)
from bladewatch.simulation._turbines.scada import Signals
from bladewatch.simulation._turbines.stops import Stop
from bladewatch.simulation._turbines.turbine import STRONGEST_GUST_STD, Run

_GUST_MEMORY_S = 25
_ROTOR_MEMORY_S = 4
_HELD_SIGNALS = (
    "power_setpoint_kw",
    "nacelle_direction_deg",
    "temperature_c",
    "gearbox_oil_temperature_c",
    "gearbox_bearing_temperature_c",
    "generator_bearing_temperature_c",
)


@dataclass(frozen=True)
class Sampler:
    """One turbine's samples, made a day at a time so that a long span need not fit in memory.

    `run`, `records`, `recorded` and `meter_factor` begin at `first_day`. Arrays of samples have one
    row for each second of an interval and one column for each interval.
    """

    turbine_id: str
    first_day: int
    run: Run
    records: Signals
    recorded: Flags
    meter_factor: Floats
    stops: list[Stop]
    streams: Streams

    def days(self) -> Iterator[pd.DataFrame]:
        for offset in range(len(self.recorded) // INTERVALS_PER_DAY):
            yield self._day(offset)

    def _day(self, offset: int) -> pd.DataFrame:
        day = self.first_day + offset
        intervals = slice(offset * INTERVALS_PER_DAY, (offset + 1) * INTERVALS_PER_DAY)
        run = self.run.during(intervals)
        records = {name: values[intervals] for name, values in self.records.items()}
        random = self.streams.generator(f"day {day}")

        available = ~_by_interval(self._stopped(day))
        running = available & (available.cumsum(axis=0) <= run.running_s)
        eddies = _smoothed(random.standard_normal(DAY_S), _GUST_MEMORY_S)
        turning = run.running(_as_gusts(_smoothed(eddies, _ROTOR_MEMORY_S), running))
        parked = run.parked()

        power_kw = (
            np.where(running, turning.power_kw, parked.power_kw) * self.meter_factor[intervals]
        )
        pitch_deg = np.where(running, turning.pitch_deg, parked.pitch_deg)
        speed_rpm = np.where(running, turning.rotor_speed_rpm, parked.rotor_speed_rpm)
        relative_speed = speed_rpm / np.maximum(speed_rpm.mean(axis=0), 1e-9)
        sideways = _as_gusts(_smoothed(random.standard_normal(DAY_S), _GUST_MEMORY_S), running)
        swing_deg = records["wind_direction_std_deg"] * sideways
        gusts_ms = records["wind_speed_std_ms"] * _as_gusts(eddies, running)
        # Samples vary about the recorded mean, and so share its sensor's error.
        signals = {
            "power_kw": records["power_kw"] + power_kw - power_kw.mean(axis=0),
            "wind_speed_ms": np.maximum(records["wind_speed_ms"] + gusts_ms, 0),
            "wind_direction_deg": (records["wind_direction_deg"] + swing_deg).round(2) % 360,
            "vane_deg": records["vane_deg"] + swing_deg,
            "pitch_deg": records["pitch_deg"] + pitch_deg - pitch_deg.mean(axis=0),
            "rotor_speed_rpm": records["rotor_speed_rpm"] * relative_speed,
            "generator_speed_rpm": records["generator_speed_rpm"] * relative_speed,
            **{name: np.broadcast_to(records[name], running.shape) for name in _HELD_SIGNALS},
        }
        kept = np.repeat(self.recorded[intervals], INTERVAL_S)
        return pd.DataFrame(
            {
                "turbine_id": self.turbine_id,
                "timestamp": self.streams.timeline.timestamps(day * DAY_S + np.flatnonzero(kept)),
                **{name: values.T.ravel()[kept].round(2) for name, values in signals.items()},
            }
        )

    def _stopped(self, day: int) -> Flags:
        stopped = np.zeros(DAY_S, dtype=bool)
        for stop in self.stops:
            stopped[max(stop.start_s - day * DAY_S, 0) : max(stop.end_s - day * DAY_S, 0)] = True
        return stopped


def _by_interval(seconds: Flags) -> Flags:
    return seconds.reshape(-1, INTERVAL_S).T


def _smoothed(series: Floats, memory_s: float) -> Floats:
    smooth: Floats = lfilter([1.0], [1.0, -np.exp(-1 / memory_s)], series)
    return smooth


def _as_gusts(series: Floats, running: Flags) -> Floats:
    """Keep the order of a day's values, but give each interval the spread its record assumes.

    Running and parked seconds each get the whole spread, as they do in the record.
    """
    order = np.lexsort((series.reshape(-1, INTERVAL_S).T, ~running), axis=0)
    rank = order.argsort(axis=0)
    running_s = running.sum(axis=0)
    place = np.where(running, rank, rank - running_s) + 0.5
    gusts: Floats = ndtri(place / np.where(running, running_s, INTERVAL_S - running_s))
    return np.clip(gusts, -STRONGEST_GUST_STD, STRONGEST_GUST_STD)
