"""The chart of each turbine's weekly signals."""

from collections import defaultdict
from collections.abc import Container, Mapping

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_turbines
from bladewatch._warehouse.watch.watched_farm import TURBINES_PER_FIT, Watched, read_watched
from bladewatch._warehouse.weekly.weeks import Calendar
from bladewatch.methods import Alarm, ChangeChart, change_chart
from bladewatch.methods._watch.change_chart import FURTHER_SIGNALS

# The chart takes power over once the weekly model has had no week for this long. A judgement:
# longer than a calm spell or a repair.
_MAX_GAP_WEEKS = 6

ALARM = pa.struct(
    {
        "started_at": pa.timestamp("us"),
        "shown_in": pa.timestamp("us"),
        "is_ramp": pa.bool_(),
        "sign": pa.int64(),
        "signal": pa.string(),
    }
)
CHART_FIGURES = ("change_pct", "lower_limit_pct", "upper_limit_pct", "detectable_pct")
_SCHEMA = pa.schema(
    {"turbine_id": pa.string()}
    | dict.fromkeys(("week_start", "reference_started_at"), pa.timestamp("us"))
    | dict.fromkeys(CHART_FIGURES, pa.float64())
    | {"alarm": ALARM}
)


def alarm_row(calendar: Calendar, alarm: Alarm) -> dict[str, object]:
    """As `ALARM`. One that showed within a stated reference period stands in a later week's row."""
    weeks = {"started_at": alarm.start, "shown_in": alarm.week}
    return vars(alarm) | {name: calendar.start(week) for name, week in weeks.items()}


def chart_of(
    turbine: Watched, false_alarms_per_year: float, without_power: Container[int] = ()
) -> ChangeChart | None:
    charted = [*turbine.power_views, *FURTHER_SIGNALS]
    if not (series := {name: turbine.series[name] for name in charted if name in turbine.series}):
        return None
    return change_chart(
        series, turbine.noise_before, turbine.first_week, false_alarms_per_year, without_power
    )


def draw_charts(
    residuals: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    health: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    """Power is the weekly model's to watch, wherever a turbine has neighbours enough for it."""
    modelled = health.filter("neighbour_count > 0 and change_pct is not null")
    weeks = modelled.select("turbine_id, week_start")
    shared = residuals, lasting_work, weeks, settings["false_alarms_per_year"]
    return fit_turbines(_control_charts, watches, *shared, together=TURBINES_PER_FIT)


def _control_charts(
    watches: DuckDBPyRelation,
    residuals: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    modelled_weeks: DuckDBPyRelation,
    false_alarms_per_year: float,
) -> pa.Table:
    calendar, turbines = read_watched(residuals, watches, lasting_work)
    rows, modelled = [], defaultdict[str, set[int]](set)
    for name, week_start in modelled_weeks.fetchall():
        modelled[name].update(calendar.week(week_start) + gap for gap in range(_MAX_GAP_WEEKS))
    for turbine in turbines:
        chart = chart_of(turbine, false_alarms_per_year, modelled[turbine.turbine_id])
        if chart is None:
            continue
        alarms = {alarm.week: alarm for alarm in chart.alarms}
        figures = np.column_stack([getattr(chart, name) for name in CHART_FIGURES])
        for week in sorted({*np.flatnonzero(np.isfinite(chart.change_pct)).tolist(), *alarms}):
            row = {"turbine_id": turbine.turbine_id, "week_start": calendar.start(week)}
            row |= {
                n: v for n, v in zip(CHART_FIGURES, figures[week], strict=True) if np.isfinite(v)
            }
            if np.isfinite(chart.reference_start[week]):
                row["reference_started_at"] = calendar.start(chart.reference_start[week])
            if alarm := alarms.get(week):
                row["alarm"] = alarm_row(calendar, alarm)
            rows.append(row)
    return pa.Table.from_pylist(rows, schema=_SCHEMA)
