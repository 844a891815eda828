"""The records of a study's turbines, fetched for the methods that model power on the weather."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal
from bladewatch._warehouse.cases import Window
from bladewatch.methods import WeatherRecords

WIND, DENSITY, DIRECTION = "wind_speed_ms", "air_density_kgm3", "wind_direction_deg"
_INPUTS = [
    WIND,
    DENSITY,
    DIRECTION,
    "direction_deviation_deg",
    "turbulence_intensity",
    "shear_exponent",
]
_MIN_INPUT_COVERAGE = 0.9


@dataclass(frozen=True)
class RecordSource:
    records: DuckDBPyRelation
    block_days: int

    def fetch(self, turbine_id: str, window: Window) -> pd.DataFrame:
        """Indexed by time. Records outside normal operation keep their weather, but no power."""
        first = literal(window[0])
        own = _within(self.records, turbine_id, window).filter(
            f"{WIND} is not null "
            "and not (is_implausible or is_stuck or is_icing or is_excluded_by_user)"
        )
        columns = (
            f"interval_start, {', '.join(_INPUTS)}, normalised_wind_speed_ms, "
            "if(exclusion_reason is null, power_kw, null) as power_kw, "
            f"(interval_start::date - date {first}) // {self.block_days} as block"
        )
        return own.select(columns).order("interval_start").df().set_index("interval_start")


def fetch_normal(
    records: DuckDBPyRelation, turbine_id: str, window: Window, columns: list[str], block_days: int
) -> pd.DataFrame:
    """Records in normal operation, indexed by time, in the blocks of the macro `calendar_block`."""
    block = f"(interval_start::date - date '1900-01-01') // {block_days} as block"
    own = _within(records, turbine_id, window).filter("exclusion_reason is null")
    selected = own.select(", ".join(["interval_start", "power_kw", block, *columns]))
    return selected.order("interval_start").df().set_index("interval_start")


def _within(records: DuckDBPyRelation, turbine_id: str, window: Window) -> DuckDBPyRelation:
    first, last = map(literal, window)
    return records.filter(
        f"turbine_id = {literal(turbine_id)} "
        f"and interval_start >= date {first} and interval_start < date {last} + 1"
    )


def usable_inputs(
    frames: Sequence[pd.DataFrame], further: Sequence[str] = _INPUTS[1:]
) -> list[str]:
    """Wind speed, and each other input that varies and is nearly always there in every frame."""
    running = [frame.dropna(subset=["power_kw", WIND]) for frame in frames]
    return [WIND] + [
        name
        for name in further
        if all(
            rows[name].notna().mean() >= _MIN_INPUT_COVERAGE and rows[name].nunique() > 1
            for rows in running
        )
    ]


def as_records(frame: pd.DataFrame, inputs: list[str]) -> WeatherRecords:
    circular = tuple(place for place, name in enumerate(inputs) if name == DIRECTION)
    return WeatherRecords(frame[inputs], frame["power_kw"], frame["block"], circular)


def alongside(frame: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """The frame at the other's times, and with power only where the other has it too."""
    shared = frame.loc[frame.index.intersection(other.index)]
    return shared.assign(power_kw=shared["power_kw"].where(other["power_kw"].notna()))
