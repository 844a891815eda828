"""A farm's records side by side, and how one turbine ran by its controls' account."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch.methods._statistics.circular import signed_deg
from bladewatch.methods._studies.toggles.comparison import Operation
from bladewatch.methods._studies.toggles.prediction import expected_load, mean_load
from bladewatch.methods._weekly.pair_weeks import power_curve_at

_Floats = NDArray[np.float64]
RECORD = pd.Timedelta(minutes=10)

# A judgement: a control that stands in less wind than this says that it is calm.
_CALM_MS = 4.5
# A judgement: with this load on its controls, a turbine does not stand for lack of wind.
_WINDY_LOAD = 0.05
# A judgement: a running rotor reaches this pitch only near cut-out, and a parked one has 45 to 90.
_FEATHERED_DEG = 35

Wake = tuple[str, str, float, float]
"""A turbine, the neighbour that wakes it, and the bearing and width of that sector."""


def narrowed(
    records: DuckDBPyRelation, turbines: DuckDBPyRelation, settings: Mapping[str, float]
) -> DuckDBPyRelation:
    """What a toggle reads of `turbine_records`, in a build or from the published results."""
    rated = turbines.select("turbine_id, rated_power_kw")
    return records.join(rated, "turbine_id").select(f"""
        turbine_id, interval_start, rated_power_kw, pitch_deg, is_alarm,
        normalised_wind_speed_ms as wind_ms,
        mast_wind_speed_ms as mast_wind_ms,
        coalesce(wind_direction_deg, nacelle_direction_deg) as direction_deg,
        if(
            is_implausible or is_excluded_by_user or exclusion_reason = 'before_commissioning'
            or (is_stuck and list_contains(stuck_signals, 'power_kw')),
            null,
            if(power_kw < 0, 0, power_kw) / rated_power_kw
        ) as load,
        is_idling,
        is_curtailment_logged or coalesce(
            is_curtailment_inferred
            and 100 * power_setpoint_kw / rated_power_kw < {settings["setpoint_curtailment_pct"]},
            false
        ) as is_limited,
        is_curtailment_logged or is_curtailment_inferred as is_held,
        coalesce(exclusion_reason = 'toggled', false) as is_toggled,
        coalesce(exclusion_reason, 'toggled') in ('toggled', 'icing') or coalesce(
            exclusion_reason in ('outside_operating_range', 'idling', 'transient')
            and wind_speed_ms < {_CALM_MS},
            false
        ) as can_serve
    """)


@dataclass(frozen=True)
class Surroundings:
    """What a turbine's controls saw, or else the mast. With neither, `loads` is empty."""

    loads: _Floats
    wind_ms: _Floats
    direction_deg: _Floats
    waked_share: float | None


class FarmRecords:
    """The rows of `narrowed`, on every ten minutes from `start`."""

    def __init__(self, rows: pd.DataFrame, start: datetime, count: int) -> None:
        self.rows, self.start, self.count = rows, start, count
        place = (rows["interval_start"] - start) // RECORD
        within = rows.assign(place=place)[place.between(0, count - 1)]
        self._turbines = dict(iter(within.groupby("turbine_id")))

    def column(self, turbine_id: str, name: str) -> _Floats:
        values = np.full(self.count, np.nan)
        if (own := self._turbines.get(turbine_id)) is not None:
            values[own["place"].to_numpy()] = own[name].to_numpy(float, na_value=np.nan)
        return values

    def as_control(self, turbine_id: str) -> _Floats:
        can_serve = self.column(turbine_id, "can_serve") == 1
        return np.where(can_serve, self.column(turbine_id, "load"), np.nan)

    def surroundings(
        self, turbine_id: str, controls: Sequence[str], wakes: Sequence[Wake]
    ) -> Surroundings:
        """A control does not serve while it stands in one of `wakes`."""
        if not controls:
            wind = self.column(turbine_id, "mast_wind_ms")
            load = self.column(turbine_id, "load")
            known = np.where(np.isfinite(load), wind, np.nan)
            loads = power_curve_at(known, load)[:, None][:, : int(np.isfinite(known).any())]
            return Surroundings(loads, wind, np.full(self.count, np.nan), None)
        loads = np.column_stack([self.as_control(name) for name in controls])
        winds, angles = (
            np.column_stack([self.column(name, column) for name in controls])
            for column in ("wind_ms", "direction_deg")
        )
        # A standing nacelle need not face the wind.
        total = np.nansum(np.where(np.isnan(loads), np.nan, np.exp(1j * np.radians(angles))), 1)
        direction = np.where(total != 0, np.angle(total, deg=True) % 360, np.nan)
        is_waked = np.zeros(loads.shape, dtype=bool)
        for name, _, bearing_deg, width_deg in wakes:
            if name in controls:
                apart = np.abs(signed_deg(direction - bearing_deg))
                is_waked[:, controls.index(name)] |= apart <= width_deg / 2
        share = float(is_waked.mean()) if np.isfinite(direction).any() else None
        return Surroundings(np.where(is_waked, np.nan, loads), mean_load(winds), direction, share)

    def operation(self, turbine_id: str, around: Surroundings, cycle_records: float) -> Operation:
        load = self.column(turbine_id, "load")
        is_alarm, is_idling, is_limited, is_held = (
            self.column(turbine_id, name) == 1
            for name in ("is_alarm", "is_idling", "is_limited", "is_held")
        )
        is_parked = self.column(turbine_id, "pitch_deg") > _FEATHERED_DEG
        has_controls = around.loads.shape[1] > 0
        if has_controls:
            is_windy = mean_load(around.loads) > _WINDY_LOAD
            is_feathered = is_parked & is_windy
        else:
            is_windy, is_feathered = np.r_[False, load[:-1] > _WINDY_LOAD], is_parked
        # The records beside it hold the stop and the start.
        is_stopped = is_alarm | (np.convolve(is_feathered, np.ones(3), "same") > 0)
        is_standing = is_alarm | is_parked | is_idling
        running = np.where(is_stopped | is_limited, np.nan, load)
        if has_controls:
            expected = expected_load(running, around.loads, around.direction_deg, cycle_records)
        else:
            expected = np.full(self.count, mean_load(running[None])[0])
        rated_kw = mean_load(self.column(turbine_id, "rated_power_kw")[None])[0]
        power_kw, expected_kw = rated_kw * load, rated_kw * expected
        return Operation(
            power_kw, expected_kw, is_stopped, is_standing, is_windy, is_limited, is_held
        )
