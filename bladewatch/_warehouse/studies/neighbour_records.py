"""From the records of a case's turbines to what `neighbour_model` takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.estimates import (
    MIN_CONTROL_COVERAGE_PCT,
    NO_CONTROL,
    require_hours,
)
from bladewatch._warehouse.studies.study_records import MIN_INPUT_COVERAGE, fetch_normal
from bladewatch.methods import InsufficientDataError, NeighbourRecords
from bladewatch.methods._statistics.durations import RECORDS_PER_HOUR

_COLUMNS = [
    "rated_power_kw",
    "pitch_deg",
    "direction_deg",
    "reference_wind_ms",
    "turbulence_intensity",
    "shear_exponent",
    "lifted_wake_as_test",
    "lifted_wake_as_control",
]
# A judgement: means of three records lose nothing that matters to a sum of energy, and fit three
# times as fast.
SLOT = "30min"


@dataclass(frozen=True)
class NeighbourCase:
    records: NeighbourRecords
    controls: list[str]
    wind_ms: pd.Series
    rated_kw: float


@dataclass
class NeighbourSource:
    """For cases with the same periods, which share their turbines."""

    records: DuckDBPyRelation
    settings: Mapping[str, float]
    _fetched: dict[tuple[str, float], pd.DataFrame] = field(default_factory=dict)

    def turbine(self, case: Case, name: str) -> pd.DataFrame:
        """Its normal records of both periods."""
        key = name, case.planted_on(name)
        if key not in self._fetched:
            before, after = fetch_normal(self.records, case, name, _COLUMNS)
            rows = pd.concat([before.assign(is_after=False), after.assign(is_after=True)])
            self._fetched[key] = rows.assign(load=rows["power_kw"] / rows["rated_power_kw"])
        return self._fetched[key]

    def gather(self, case: Case) -> NeighbourCase:
        test = self.turbine(case, case.turbine_id)
        self.require_hours(test)
        beside = {name: self.turbine(case, name).reindex(test.index) for name in case.controls}
        controls = {
            name: rows
            for name, rows in beside.items()
            if 100 * _worse_share(rows["load"], test) >= MIN_CONTROL_COVERAGE_PCT
        }
        if not controls:
            raise InsufficientDataError(NO_CONTROL)

        def across(column: str) -> pd.DataFrame:
            return pd.DataFrame({n: rows[column] for n, rows in enumerate(controls.values())})

        loads, angles = across("load"), np.radians(across("direction_deg"))
        hour = 2 * np.pi * (test.index.hour + test.index.minute / 60) / 24
        rows = pd.concat(
            [
                test[["is_after", "block", "load"]],
                test["lifted_wake_as_test"].rename("wake_test"),
                loads.add_prefix("control_"),
                across("lifted_wake_as_control").fillna(0).add_prefix("wake_"),
            ],
            axis=1,
        ).assign(
            pattern=loads.notna().to_numpy() @ 2.0 ** np.arange(len(controls)),
            wind_ms=across("reference_wind_ms").mean(axis=1),
            east=np.sin(angles).mean(axis=1),
            north=np.cos(angles).mean(axis=1),
            weather_turbulence=across("turbulence_intensity").mean(axis=1),
            weather_shear=across("shear_exponent").mean(axis=1),
            weather_morning=np.sin(hour),
            weather_night=np.cos(hour),
        )
        rows = rows[rows["pattern"] > 0]
        for name in ("east", "north", "weather_turbulence", "weather_shear"):
            if _worse_share(rows[name], rows) >= MIN_INPUT_COVERAGE:
                rows = rows.dropna(subset=name)
            else:
                rows = rows.assign(**{name: 0.0})
        self.require_hours(rows)

        slots = rows.groupby([rows.index.floor(SLOT), "pattern"])
        means = slots.mean()
        records = NeighbourRecords(
            is_after=means["is_after"].to_numpy() > 0,
            load=means["load"].to_numpy(),
            control_loads=means.filter(like="control_").to_numpy(),
            direction_deg=np.degrees(np.arctan2(means["east"], means["north"])).to_numpy() % 360,
            weather=means.filter(like="weather_").to_numpy(),
            wake_states=means.filter(like="wake_").to_numpy(),
            month=means.index.get_level_values(0).month.to_numpy(np.int64),
            block=means["block"].round().to_numpy(np.int64),
            record_count=slots.size().to_numpy(float),
        )
        rated_kw = test["rated_power_kw"].iloc[0]
        return NeighbourCase(records, list(controls), means["wind_ms"], rated_kw)

    def require_hours(self, rows: pd.DataFrame) -> None:
        after_count = rows["is_after"].sum()
        require_hours(min(after_count, len(rows) - after_count) / RECORDS_PER_HOUR, self.settings)


def _worse_share(values: pd.Series, rows: pd.DataFrame) -> float:
    return float(values.notna().groupby(rows["is_after"]).mean().min())
