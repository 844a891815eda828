"""The chart of each turbine's weekly signals."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_turbines
from bladewatch._warehouse.watch.watched_farm import TURBINES_PER_FIT, Watched, read_watched
from bladewatch.methods import Alarm, ChangeChart, change_chart
from bladewatch.methods._watch.change_chart import FURTHER_SIGNALS, TEMPERATURES

# False alarms a year, so few that power never reaches its limit.
_NO_POWER_ALARMS = 1e-20

ALARM = pa.struct(
    {
        "started_at": pa.timestamp("us"),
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


def chart_of(turbine: Watched, false_alarms_per_year: float) -> ChangeChart | None:
    charted = [*turbine.power_views, *FURTHER_SIGNALS]
    if not (series := {name: turbine.series[name] for name in charted if name in turbine.series}):
        return None
    return change_chart(series, turbine.noise_before, turbine.first_week, false_alarms_per_year)


def _hidden_heat(turbine: Watched, chart: ChangeChart) -> list[Alarm]:
    """With neighbours, the chart's alarms in power give way to the weekly model's. One that
    restarted the chart must not hide a gearbox that was warming."""
    falls = [each for each in chart.alarms if (each.signal, each.sign) == ("power", -1)]
    names = [name for name in (*turbine.power_views, *TEMPERATURES) if name in turbine.series]
    if not falls or turbine.neighbour_count < 2 or set(names).isdisjoint(TEMPERATURES):
        return []
    series = {name: turbine.series[name] for name in names}
    unbroken = change_chart(series, turbine.noise_before, turbine.first_week, _NO_POWER_ALARMS)
    seen = [each.week for each in chart.alarms if each.signal in TEMPERATURES]
    return [
        heat
        for heat in unbroken.alarms
        if heat.signal in TEMPERATURES
        and any(heat.start <= fall.week <= heat.week for fall in falls)
        and not any(heat.start <= week <= heat.week for week in seen)
    ]


def draw_charts(
    residuals: DuckDBPyRelation,
    watches: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    shared = residuals, lasting_work, settings["false_alarms_per_year"]
    return fit_turbines(_control_charts, watches, *shared, together=TURBINES_PER_FIT)


def _control_charts(
    watches: DuckDBPyRelation,
    residuals: DuckDBPyRelation,
    lasting_work: DuckDBPyRelation,
    false_alarms_per_year: float,
) -> pa.Table:
    calendar, turbines = read_watched(residuals, watches, lasting_work)
    rows = []
    for turbine in turbines:
        if (chart := chart_of(turbine, false_alarms_per_year)) is None:
            continue
        alarms = {alarm.week: alarm for alarm in (*chart.alarms, *_hidden_heat(turbine, chart))}
        figures = np.column_stack([getattr(chart, name) for name in CHART_FIGURES])
        for week in sorted({*np.flatnonzero(np.isfinite(chart.change_pct)).tolist(), *alarms}):
            row = {"turbine_id": turbine.turbine_id, "week_start": calendar.start(week)}
            row |= {
                n: v for n, v in zip(CHART_FIGURES, figures[week], strict=True) if np.isfinite(v)
            }
            if np.isfinite(chart.reference_start[week]):
                row["reference_started_at"] = calendar.start(chart.reference_start[week])
            if alarm := alarms.get(week):
                row["alarm"] = vars(alarm) | {"started_at": calendar.start(alarm.start)}
            rows.append(row)
    return pa.Table.from_pylist(rows, schema=_SCHEMA)
