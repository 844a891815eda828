"""What a turbine's sensors record every ten minutes, and which records get lost."""

import numpy as np
import pandas as pd

from bladewatch.simulation._changes import Condition
from bladewatch.simulation._timeline import INTERVAL_S, Flags, Floats, Streams, Timeline, lagged
from bladewatch.simulation._turbines.rotor import GEAR_RATIO, RATED_POWER_KW, shaft_power_kw
from bladewatch.simulation._turbines.turbine import (
    STRONGEST_GUST_STD,
    Run,
    Statistics,
    Surroundings,
)

Signals = dict[str, Floats]


class ScadaTable:
    """Filled in place, because joining one frame per turbine would double a large farm's memory."""

    def __init__(self, absent: dict[str, Flags], timeline: Timeline) -> None:
        self._present = {turbine_id: ~flags for turbine_id, flags in absent.items()}
        self._counts = [int(flags.sum()) for flags in self._present.values()]
        self._first_rows = dict(zip(absent, np.cumsum([0, *self._counts[:-1]]), strict=True))
        self._stamps = timeline.interval_starts
        self._columns: Signals = {}

    def fill(self, turbine_id: str, signals: Signals, empty: Flags) -> None:
        first = self._first_rows[turbine_id]
        for name, values in signals.items():
            if name not in self._columns:
                self._columns[name] = np.empty(sum(self._counts))
            kept = np.where(empty, np.nan, values)[self._present[turbine_id]]
            self._columns[name][first : first + len(kept)] = kept

    def frame(self) -> pd.DataFrame:
        keys = {
            "turbine_id": pd.array(list(self._present), dtype="str").repeat(self._counts),
            "timestamp": np.concatenate([self._stamps[rows] for rows in self._present.values()]),
        }
        return pd.DataFrame(keys | self._columns, copy=False)


def read_sensors(
    run: Run,
    true: dict[str, Statistics],
    surroundings: Surroundings,
    condition: Condition,
    air_temperature_c: Floats,
    streams: Streams,
) -> Signals:
    """Every SCADA signal by its column name, rounded as an export would be."""
    power, speed, pitch = true["power_kw"], true["rotor_speed_rpm"], true["pitch_deg"]
    meter_kw = (0.5 + 0.002 * np.abs(power.mean)) * streams.white("power meter")
    tachometer = 1 + 0.001 * streams.white("tachometer")
    encoder_deg = 0.02 * streams.white("pitch encoder")
    signals = {
        "power_kw": condition.meter_factor * power.mean + meter_kw,
        "power_std_kw": condition.meter_factor * power.std,
        "power_min_kw": condition.meter_factor * power.min + meter_kw,
        "power_max_kw": condition.meter_factor * power.max + meter_kw,
        "power_setpoint_kw": surroundings.setpoint_kw,
        **_wind(run, surroundings, condition, streams),
        "pitch_deg": pitch.mean + encoder_deg,
        "pitch_std_deg": pitch.std,
        "rotor_speed_rpm": speed.mean * (1 + 0.002 * streams.white("rotor pulses")),
        "rotor_speed_std_rpm": speed.std,
        "generator_speed_rpm": GEAR_RATIO * speed.mean * tachometer,
        "generator_speed_std_rpm": GEAR_RATIO * speed.std,
        **_temperatures(run, power.mean, air_temperature_c, streams),
    }
    rounded = {name: values.round(2) for name, values in signals.items()}
    for name in ("wind_direction_deg", "nacelle_direction_deg"):
        rounded[name] = (rounded[name] % 360).round(2)
    return rounded


def lost_records(own: Streams, shared: Streams) -> tuple[Flags, Flags]:
    """Which intervals have no row at all, and which have a row with every signal empty."""

    def spells(streams: Streams, name: str, per_year: float, median_intervals: float) -> Flags:
        lost = np.zeros(streams.timeline.count, dtype=bool)
        for second, random in streams.arrivals(name, per_year):
            first = second // INTERVAL_S
            lost[first : first + 1 + int(median_intervals * random.lognormal())] = True
        return lost

    absent = spells(shared, "server down", 2, 24) | spells(own, "link down", 5, 10)
    return absent, spells(own, "empty rows", 10, 4)


def _wind(run: Run, surroundings: Surroundings, condition: Condition, streams: Streams) -> Signals:
    inflow, disturbances = surroundings.as_met(condition)
    gain = run.machine.anemometer_ratio * disturbances.rotor_wind_ratio
    speed_ms = np.abs(gain * inflow.speed_ms + 0.05 * streams.white("anemometer"))
    std_ms = np.minimum(gain * inflow.speed_std_ms, speed_ms / STRONGEST_GUST_STD)
    north_error_deg = 2 * streams.constant("north mark")
    direction_deg = inflow.direction_deg - disturbances.vane_bias_deg + north_error_deg
    return {
        "wind_speed_ms": speed_ms,
        "wind_speed_std_ms": std_ms,
        "wind_speed_min_ms": np.maximum(speed_ms - STRONGEST_GUST_STD * std_ms, 0),
        "wind_speed_max_ms": speed_ms + STRONGEST_GUST_STD * std_ms,
        "wind_direction_deg": direction_deg,
        "wind_direction_std_deg": inflow.direction_std_deg,
        "nacelle_direction_deg": direction_deg - disturbances.vane_deg,
        "vane_deg": disturbances.vane_deg,
    }


def _temperatures(run: Run, power_kw: Floats, air_c: Floats, streams: Streams) -> Signals:
    """Each part follows the heat that is lost in it, with its own thermal lag."""
    turning = run.running_s / INTERVAL_S
    shaft_kw = turning * shaft_power_kw(power_kw / np.maximum(turning, 1e-9), run.machine)
    shaft_kw = np.maximum(shaft_kw, 0)
    gearbox_heat_kw = shaft_kw * (1 / run.machine.gearbox_efficiency - 1)
    nacelle_c = 22 + 0.45 * air_c
    cooler = 1 + 0.05 * streams.constant("cooler") + 0.04 * streams.wander("fouling", days=60)
    oil_c = lagged(nacelle_c + cooler * (20 * turning + 0.2 * gearbox_heat_kw), hours=1.2)
    bearing_c = oil_c + lagged(3 * turning + 0.12 * gearbox_heat_kw, hours=0.25)
    generator_c = nacelle_c + lagged(12 * turning + 22 * shaft_kw / RATED_POWER_KW, hours=0.8)

    def thermometer(name: str, true_c: Floats, error_c: float) -> Floats:
        error = streams.constant(f"{name} offset") + streams.wander(f"{name} draught", hours=5)
        return true_c + error_c * error

    return {
        "temperature_c": thermometer("air", air_c, 0.4),
        "gearbox_oil_temperature_c": thermometer("oil", oil_c, 0.8),
        "gearbox_bearing_temperature_c": thermometer("gearbox bearing", bearing_c, 0.8),
        "generator_bearing_temperature_c": thermometer("generator bearing", generator_c, 1.2),
    }
