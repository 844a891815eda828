"""The published chart of each turbine and signal, whole and by wind speed.

A long history is drawn up to the latest quarter and kept. That fit hands on the last records of
each chart with their EWMA, and each night's fit goes on from those.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._incremental.fits import Fitter, run_fits
from bladewatch._incremental.splitting import split_off_latest
from bladewatch._sql import literal
from bladewatch.methods import EwmaChart, InsufficientDataError
from bladewatch.methods._statistics.durations import RECORD_MINUTES, RECORDS_PER_DAY

_Columns = dict[str, NDArray[Any]]

# Whole weeks, so that no chart's period is cut in two.
_QUARTER = "91 days"
# A judgement: under two years, a second fit costs as much as it saves.
_MIN_KEPT_QUARTERS = 8
KEYS = dict.fromkeys(("turbine_id", "signal"), pa.string())
_CHART_SCHEMA = pa.schema(
    KEYS
    | {"bin_ms": pa.float64(), "is_reference": pa.bool_()}
    | dict.fromkeys(("period_start", "detected_at"), pa.timestamp("us"))
    | dict.fromkeys(("record_count", "under_count", "over_count"), pa.int64())
    | dict.fromkeys(("ewma", "control_limit"), pa.float64())
)
# A row with these two is a record that is handed on.
_FIT_SCHEMA = pa.schema(
    [*_CHART_SCHEMA, ("interval_start", pa.timestamp("us")), ("residual", pa.float64())]
)
_IS_HANDED_ON = pc.field("interval_start").is_valid()
_RECORD = ("interval_start", "is_reference", "residual", "ewma", "control_limit")


def draw_ewma_charts(residuals: DuckDBPyRelation, settings: Mapping[str, float]) -> pa.Table:
    """A row per day, with a null `bin_ms`, and a row per bin and week."""
    charted, chart = residuals.select("* exclude (residual_per_pct)"), read_chart(settings)
    earlier, latest = split_off_latest(charted, "interval_start", _QUARTER, _MIN_KEPT_QUARTERS)
    nothing = _FIT_SCHEMA.empty_table()
    draw: Fitter = _ewma_charts
    fits = [partial(draw, rows, nothing, chart, True) for rows in earlier.values()]
    kept = dict(zip(earlier, run_fits("ewma_histories", fits), strict=True))
    fits = [
        partial(draw, rows, kept.get(name, nothing).filter(_IS_HANDED_ON), chart, False)
        for name, rows in latest.items()
    ]
    tables = [nothing, *kept.values(), *run_fits("ewma_charts", fits, keep=False)]
    return pa.concat_tables(tables).filter(~_IS_HANDED_ON).select(_CHART_SCHEMA.names)


def read_chart(settings: Mapping[str, float]) -> EwmaChart:
    return EwmaChart(
        smoothing=settings["ewma_lambda"],
        sigmas=settings["ewma_limit_sigmas"],
        average_days=settings["ewma_average_days"],
        detection_records=round(settings["ewma_detection_records"]),
    )


def each_signal(residuals: DuckDBPyRelation) -> Iterator[tuple[dict[str, str], pd.DataFrame]]:
    """Texts stay out of the frames, where they would cost more than the chart."""
    for name, signal in residuals.select("turbine_id, signal").distinct().order("all").fetchall():
        own = residuals.filter(f"turbine_id = {literal(name)} and signal = {literal(signal)}")
        rows = own.select("* exclude (turbine_id, signal)").order("interval_start")
        yield {"turbine_id": name, "signal": signal}, rows.df()


def in_days(times: NDArray[np.datetime64]) -> NDArray[np.float64]:
    days: NDArray[np.float64] = (times - times[0]) / np.timedelta64(1, "D")
    return days


def _ewma_charts(
    residuals: DuckDBPyRelation, handed_on: DuckDBPyRelation, chart: EwmaChart, goes_on: bool
) -> pa.Table:
    tables = [_FIT_SCHEMA.empty_table()]
    for keys, records in _each_chart(residuals, handed_on):
        times, first_new = records["interval_start"], np.isfinite(records["ewma"]).sum()
        needed = _count_needed(chart, times)
        if goes_on and not _is_settled(chart, records, needed):
            tables.append(_table(keys, records))
            continue
        with suppress(InsufficientDataError):
            drawn = _go_on(chart, records, first_new) if first_new else _begin(chart, records)
            tables.append(_table(keys, _periods(chart, drawn, first_new, keys["bin_ms"] is None)))
            if goes_on:
                tables.append(_table(keys, _rows(drawn, slice(-needed, None))))
    return pa.concat_tables(tables)


def _each_chart(
    residuals: DuckDBPyRelation, handed_on: DuckDBPyRelation
) -> Iterator[tuple[dict[str, object], _Columns]]:
    """A new record is in two charts: its bin's and the whole. One handed on names its own."""
    shared = "turbine_id, signal, bin_ms, interval_start, is_reference, residual"
    new = residuals.select(f"{shared}, null::double as ewma, null::double as control_limit, true")
    old = handed_on.select(f"{shared}, ewma, control_limit, false as is_new")
    for keys, frame in each_signal(old.union(new)):
        records = {name: frame[name].to_numpy() for name in _RECORD}
        is_in_whole = (frame["is_new"] | frame["bin_ms"].isna()).to_numpy()
        charts = {None: np.flatnonzero(is_in_whole), **frame.groupby("bin_ms").indices}
        for bin_ms, places in charts.items():
            if len(places):
                yield {**keys, "bin_ms": bin_ms}, _rows(records, places)


def _count_needed(chart: EwmaChart, times: NDArray[np.datetime64]) -> int:
    """Of the last records, for the next one's moving average and run, and for the EWMA's start."""
    days = in_days(times)
    averaged = int((days > days[-1] - chart.average_days).sum())
    return max(averaged, chart.detection_records, RECORDS_PER_DAY)


def _is_settled(chart: EwmaChart, records: _Columns, needed: int) -> bool:
    """Whether no later record can change what is drawn of these."""
    warm_count = chart.is_warm(in_days(records["interval_start"])).sum()
    return bool(warm_count >= needed and not records["is_reference"][-1])


def _begin(chart: EwmaChart, records: _Columns) -> _Columns:
    days, residuals = in_days(records["interval_start"]), records["residual"]
    is_reference, is_warm = records["is_reference"], chart.is_warm(days)
    limit = chart.limit(days[is_reference], residuals[is_reference])
    ewma = chart.smooth(chart.moving_average(days, residuals)[is_warm])
    return _rows(records, is_warm) | {"ewma": ewma, "control_limit": np.full(len(ewma), limit)}


def _go_on(chart: EwmaChart, records: _Columns, first_new: int) -> _Columns:
    averages = chart.moving_average(in_days(records["interval_start"]), records["residual"])
    known = records["ewma"][:first_new]
    # The chart starts from its first day's mean, so a day at the last value resumes it.
    resumed = chart.smooth(np.r_[np.full(RECORDS_PER_DAY, known[-1]), averages[first_new:]])
    ewma = np.r_[known, resumed[RECORDS_PER_DAY:]]
    return records | {
        "ewma": ewma,
        "control_limit": np.full(len(ewma), records["control_limit"][0]),
    }


def _periods(chart: EwmaChart, drawn: _Columns, first_new: int, is_daily: bool) -> _Columns:
    under, over = drawn["ewma"] < -drawn["control_limit"], drawn["ewma"] > drawn["control_limit"]
    is_detected = chart.is_detected(under) | chart.is_detected(over)
    is_found = np.diff(is_detected, prepend=False) & is_detected
    ends = drawn["interval_start"] + np.timedelta64(RECORD_MINUTES, "m")
    days = drawn["interval_start"][first_new:].astype("datetime64[D]")
    if not is_daily:
        days = np.busday_offset(days, 0, roll="backward", weekmask="Mon")
    # A period's records are next to each other.
    starts, firsts, counts = np.unique(days, return_index=True, return_counts=True)
    firsts += first_new
    return {
        "period_start": starts.astype(ends.dtype),
        "is_reference": drawn["is_reference"][firsts],
        "record_count": counts,
        "under_count": np.add.reduceat(under, firsts, dtype=np.int64),
        "over_count": np.add.reduceat(over, firsts, dtype=np.int64),
        "ewma": drawn["ewma"][firsts + counts - 1],
        "control_limit": drawn["control_limit"][firsts],
        "detected_at": np.fmin.reduceat(np.where(is_found, ends, np.datetime64("NaT")), firsts),
    }


def _rows(columns: _Columns, chosen: slice | NDArray[Any]) -> _Columns:
    return {name: values[chosen] for name, values in columns.items()}


def _table(keys: Mapping[str, object], columns: _Columns) -> pa.Table:
    count = len(columns["ewma"])
    arrays = [
        pa.array(columns[each.name], each.type, from_pandas=True)
        if each.name in columns
        else pa.repeat(pa.scalar(keys.get(each.name), each.type), count)
        for each in _FIT_SCHEMA
    ]
    return pa.Table.from_arrays(arrays, schema=_FIT_SCHEMA)
