"""The check that the nacelle points as it did."""

from collections.abc import Mapping

import pandas as pd
from duckdb import DuckDBPyRelation

from bladewatch._sql import literal, on_days
from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.checks.findings import LIMIT_ERRORS, Finding, skip
from bladewatch.methods._studies.checks.contrasts import Measured, Residuals, change_pct
from bladewatch.methods._studies.checks.turning import MIN_TURN_DEG, turn_deg, yaw_loss_pct

# As measured, since northing takes a turned nacelle for a slipped counter and turns it back.
_NACELLE, _WIND, _VANE = (
    "measured_nacelle_direction_deg",
    "measured_wind_direction_deg",
    "yaw_error_deg",
)
ANGLE_COLUMNS = ("turbine_id", "interval_start", "block", _NACELLE, _WIND, _VANE)
# A judgement: a control that swings this much more than another has a counter that slips.
_UNSTEADY_RATIO = 2
# Judgements: a larger turn would cost so much that, if under this share of it shows in the power,
# only the counter was reset.
_PLAIN_TURN_DEG, _SHOWN_SHARE = 15, 0.4


def check_nacelle(case: Case, angles: DuckDBPyRelation, views: Mapping[str, Residuals]) -> Finding:
    test, *controls = (_fetch(angles, case, name) for name in (case.turbine_id, *case.controls))
    is_after = pd.Series(test.index >= pd.Timestamp(case.after_first_day), test.index)

    def against_controls(column: str) -> Measured | None:
        """The least turn against any steady one, so that a control's own does not count."""
        apart = (test[column] - rows[column].reindex(test.index) for rows in controls)
        turns = [found for each in apart if (found := turn_deg(each, is_after, test["block"]))]
        if not turns:
            return None
        error = min(turn.error for turn in turns)
        steady = (turn.value for turn in turns if turn.error <= _UNSTEADY_RATIO * error)
        return Measured(min(steady, key=abs), error)

    turns = {}
    if found := against_controls(_NACELLE):
        turns["The nacelle turned by {:+.1f} degrees against the controls'"] = found
    elif found := against_controls(_WIND):
        turns["The wind direction that it measures turned by {:+.1f} degrees"] = found
    if found := turn_deg(test[_VANE], is_after, test["block"]):
        turns["The angle between nacelle and wind changed by {:+.1f} degrees"] = found
    if not turns:
        return skip(
            "This needs vane_deg, or nacelle_direction_deg or wind_direction_deg on the turbine "
            "and a control, in both periods."
        )
    changes = [abs(change.value) for rows in views.values() if (change := change_pct(rows))]
    findings = [_judge(words, turn, max(changes, default=0)) for words, turn in turns.items()]
    return next((each for each in findings if each.status == "failed"), findings[0])


def _judge(words: str, turn: Measured, change_points: float) -> Finding:
    seen, size = words.format(turn.value), abs(turn.value)
    limit = max(MIN_TURN_DEG, LIMIT_ERRORS * turn.error)
    if size <= limit:
        return Finding("passed", f"{seen}.", turn.value, limit)
    if size > _PLAIN_TURN_DEG and change_points < _SHOWN_SHARE * yaw_loss_pct(size):
        message = f"{seen}, which would show in its power. It does not, so only the reading moved."
        return Finding("passed", message, turn.value, limit)
    message = f"{seen}. Suspect a yaw error that came or went, as from a moved wind vane."
    return Finding("failed", message, turn.value, limit, "yaw")


def _fetch(angles: DuckDBPyRelation, case: Case, turbine_id: str) -> pd.DataFrame:
    days = " or ".join(on_days("interval_start", *window) for window in case.windows)
    own = angles.filter(f"turbine_id = {literal(turbine_id)} and ({days})")
    return own.order("interval_start").df().set_index("interval_start")
