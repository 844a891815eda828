"""Sensors that jump on random days, with no entry in any log."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import pandas as pd

from bladewatch.simulation._changes import AnemometerShift, Change, MeterError, VaneError
from bladewatch.simulation._timeline import DAY_S, Streams


class _Sensor(NamedTuple):
    share_of_jumps: float
    smallest: float
    largest: float
    unit: str


# The steps in La Haute Borne's weekly own-curve residuals are 2 to 4 % of power, and each
# sensor's sizes give about that. Which sensor made them is unknown: the shares are a judgement.
_SENSORS = {
    "anemometer": _Sensor(0.6, 0.5, 1.5, "%"),
    "vane": _Sensor(0.25, 4.0, 10.0, "deg"),
    "meter": _Sensor(0.15, 1.5, 3.5, "%"),
}
_COLUMNS = {
    "turbine_id": "str",
    "started_at": "datetime64[us]",
    "sensor": "str",
    "size": "float64",
    "unit": "str",
}


@dataclass(frozen=True)
class Jump:
    turbine_id: str
    day: date
    sensor: str
    size: float

    @property
    def change(self) -> Change:
        if self.sensor == "anemometer":
            return AnemometerShift(self.turbine_id, self.day, shift_pct=self.size)
        if self.sensor == "vane":
            return VaneError(self.turbine_id, self.day, error_deg=self.size)
        return MeterError(self.turbine_id, self.day, error_pct=self.size)


def simulate_jumps(turbine_id: str, per_year: float, streams: Streams) -> list[Jump]:
    """One turbine's, in order of time. Each goes either way, unless its sensor is far out."""
    if not per_year:
        return []
    jumps = []
    for name, sensor in _SENSORS.items():
        level = 0.0
        for second, random in streams.arrivals(name, per_year * sensor.share_of_jumps):
            size = round(random.uniform(sensor.smallest, sensor.largest), 2)
            goes_down = level > 0 if abs(level) > sensor.largest else random.random() < 0.5
            size = -size if goes_down else size
            level += size
            day = streams.timeline.start + timedelta(days=second // DAY_S)
            jumps.append(Jump(turbine_id, day, name, size))
    return sorted(jumps, key=lambda jump: jump.day)


def jump_table(jumps: list[Jump]) -> pd.DataFrame:
    rows = [(j.turbine_id, j.day, j.sensor, j.size, _SENSORS[j.sensor].unit) for j in jumps]
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)
