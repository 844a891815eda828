"""The last step in choosing a toggled turbine's controls, which needs their records."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bladewatch._warehouse.studies.toggles.farm_records import FarmRecords
from bladewatch.methods._statistics.durations import RECORDS_PER_HOUR

Row = dict[str, Any]

# A judgement: each further control averages out some gusts, and beyond six they add little.
MOST_CONTROLS = 6
# A judgement: controls that are mostly absent would take most of the campaign with them.
_MIN_COVERAGE = 0.25


def choose_controls(
    farm: FarmRecords, turbine_id: str, candidates: Sequence[Row], settings: Mapping[str, float]
) -> list[Row]:
    """The rows of `int_toggle_candidates`, each with `is_control` and its `reason`."""
    own = farm.column(turbine_id, "load")
    judged = []
    for candidate in candidates:
        other = farm.as_control(candidate["control_id"])
        both = pd.DataFrame({"own": own, "other": other}).dropna()
        hourly = both.groupby(both.index // RECORDS_PER_HOUR).mean()
        correlation = round(hourly.corr().iloc[0, 1], 9)
        reason = candidate["objection"]
        if not reason and len(both) <= _MIN_COVERAGE * np.isfinite(own).sum():
            reason = "It runs for too little of the campaign."
        is_unlike = not correlation >= settings["min_control_correlation"]
        if not reason and is_unlike and not candidate["is_named"]:
            reason = "Its power does not follow the test turbine's closely enough."
        known = correlation if np.isfinite(correlation) else None
        judged.append(candidate | {"power_correlation": known, "reason": reason})
    # The nearest share most gusts. They also stay the nearest, whatever befalls their power.
    judged.sort(
        key=lambda c: (
            c["reason"] is not None,
            c["distance_m"] or np.inf,
            -(c["power_correlation"] or 0),
            c["control_id"],
        )
    )
    for place, each in enumerate(judged):
        if not each["reason"] and not each["is_named"] and place >= MOST_CONTROLS:
            each["reason"] = "Others are nearer or more alike."
        each["is_control"] = each["reason"] is None
        each["reason"] = each["reason"] or each["switched_too"]
    return judged
