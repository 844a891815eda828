"""What a farm's files say of its toggled controller updates."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from bladewatch.simulation._changes import Change, ToggledControllerUpdate
from bladewatch.simulation._timeline import INTERVAL_S, Floats, Timeline

_LOG_COLUMNS = {
    "turbine_id": "str",
    "started_at": "datetime64[us]",
    "ended_at": "datetime64[us]",
    "toggle_state": "str",
}


def toggled(changes: Iterable[Change]) -> list[ToggledControllerUpdate]:
    return [change for change in changes if isinstance(change, ToggledControllerUpdate)]


def toggle_log(changes: Iterable[Change], timeline: Timeline) -> pd.DataFrame:
    """One row per spell of the updates whose state is given in a log."""
    rows = []
    for change in toggled(changes):
        if change.given_as == "log":
            state = np.nan_to_num(change._state(timeline), nan=-1)
            edges = np.flatnonzero(np.diff(state, prepend=-1, append=-1))
            stamps = timeline.timestamps(edges * INTERVAL_S)
            rows += [
                (change.turbine_id, started_at, ended_at, "on" if state[first] else "off")
                for first, started_at, ended_at in zip(edges, stamps, stamps[1:], strict=False)
            ]
    return pd.DataFrame(rows, columns=list(_LOG_COLUMNS)).astype(_LOG_COLUMNS)


def toggle_signal(
    changes: Iterable[Change], turbine_id: str, timeline: Timeline
) -> dict[str, Floats]:
    """One turbine's `toggle_state`, if any turbine's SCADA has that column."""
    recorded = [change for change in toggled(changes) if change.given_as == "scada"]
    if not recorded:
        return {}
    state = np.full(timeline.count, np.nan)
    for change in recorded:
        if change.turbine_id == turbine_id:
            state = np.fmax(state, change._state(timeline))
    return {"toggle_state": state}
