"""From the clock readings of `typed_cells` to `timed`, whose times are UTC and mark the start."""

from collections.abc import Sequence
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from bladewatch._errors import FarmError
from bladewatch._farm.schema import FarmConfig
from bladewatch._farm.source_options import SourceOptions
from bladewatch._farm.times import time_zone
from bladewatch._signals import sources
from bladewatch.readers._tables.columns import KEYS
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.time_steps import (
    GRID_TOLERANCE_S,
    OddStretch,
    has_short_steps,
    odd_stretches,
    off_grid,
    usual_step,
)
from bladewatch.readers._values.local_time import events_to_utc, series_to_utc, switches_to_utc

_SERIES_KEYS = ("turbine_id", "mast_id", "height_m", "sensor")
# The first of these that a table has shows its time step.
_WITNESSES = {
    "scada": ("power_kw",),
    "mast": (
        *("wind_speed_ms", "wind_direction_deg", "temperature_c", "pressure_hpa"),
        "air_density_kgm3",
    ),
}


@dataclass(frozen=True)
class Timing:
    holds_samples: bool = False  # rather than 10-minute records
    doubtful_times: int = 0
    assumed_utc: bool = False
    # With these the clock check can say which setting would be right.
    has_written_offsets: bool = False
    january_offset_s: int | None = 0
    july_offset_s: int | None = 0
    odd_stretches: Sequence[OddStretch] = ()


def create_timed(
    con: DuckDBPyConnection, layout: Layout, options: SourceOptions, config: FarmConfig
) -> Timing:
    signals = sources()[layout.source]
    times = [name for name in signals if signals[name].type == "time" and name in layout.names]
    stated_zone = _zone(layout, options, config) if times else "UTC"
    zone = stated_zone or "UTC"
    is_series = "started_at" not in times

    # A view costs nothing for Parquet in UTC. Text is parsed once, and local times are updated.
    is_stored = zone != "UTC" or not is_series or layout.table.is_text
    con.execute(f"create temp {'table' if is_stored else 'view'} typed as from typed_cells")

    if "ended_at" in times:
        _end_after_start(con, layout)
        # Dates alone mean whole days, the last one included. Outside plain text a date cannot be
        # told from its midnight, so there the rest of the log has to say which it is.
        has_time = "(ended_at is not null and ended_at_has_time) or started_at_has_time"
        is_dated = (
            "ended_at = started_at "
            f"or not exists (from typed where started_at is not null and ({has_time}))"
        )
        con.execute(
            "update typed set ended_at = ended_at + interval 1 day "
            f"where not ({has_time}) and ({bool(layout.table.delimiter)} or {is_dated})"
        )
    has_written_offsets = bool(times) and _exists(con, f"{times[0]}_offset_s is not null")
    doubtful = 0
    for name in times if zone != "UTC" else []:
        if is_series:
            series_to_utc(con, name, zone, _series(layout))
        elif layout.source == "toggles":
            doubtful += switches_to_utc(con, name, zone, _series(layout), name == "ended_at")
        else:
            doubtful += events_to_utc(con, name, zone, is_end=name == "ended_at")

    utc = {name: f"({name} - to_seconds(coalesce({name}_offset_s, 0)))" for name in times}
    changed = {"line": "line"} | utc
    holds_samples, odd = False, list[OddStretch]()
    if "timestamp" in times:
        marks_end = (options.timestamp_marks or layout.marks) == "end"
        stepped, holds_samples, odd = _onto_intervals(con, layout, utc["timestamp"], marks_end)
        changed |= stepped
    if layout.source == "toggles" and options.timestamp_marks == "end" and "ended_at" not in times:
        stamps = f"select {_series(layout)} as series, {utc['started_at']} as stamp from typed"
        changed["started_at"] += f" - to_seconds({usual_step(con, stamps)[0]})"
    if "ended_at" in times:
        changed["problem"] = (
            f"coalesce(problem, case when {utc['ended_at']} < {utc['started_at']} "
            "then 'it ends before it starts' end)"
        )
    replaced = ", ".join(f"{value} as {name}" for name, value in changed.items())
    con.execute(f"create temp view timed as select * replace ({replaced}) from typed")
    assumed_utc = stated_zone is None and _exists(
        con, f"{times[0]} is not null and {times[0]}_offset_s is null"
    )
    offsets = _seasonal_offsets(con) if is_stored and "timestamp" in times else (0, 0)
    return Timing(holds_samples, doubtful, assumed_utc, has_written_offsets, *offsets, odd)


def _end_after_start(con: DuckDBPyConnection, layout: Layout) -> None:
    """With one date for both times of day, an earlier end is the next day's, and none is open."""
    [part] = layout.parts
    if set(part["started_at"].indexes) & set(part["ended_at"].indexes):
        con.execute(
            "update typed set ended_at = if(ended_at_has_time, ended_at + interval 1 day, null) "
            "where started_at_has_time and ended_at < started_at "
            "and ended_at::date = started_at::date"
        )


def _exists(con: DuckDBPyConnection, condition: str) -> bool:
    return bool(con.execute(f"select 1 from typed where {condition} limit 1").fetchall())


def _seasonal_offsets(con: DuckDBPyConnection) -> tuple[int | None, int | None]:
    """The offsets from UTC that were applied in the months round January, and round July."""
    [(january, july)] = con.execute(
        """
        select
            min(coalesce(timestamp_offset_s, 0)) filter (month(timestamp) in (12, 1, 2)),
            min(coalesce(timestamp_offset_s, 0)) filter (month(timestamp) between 5 and 8)
        from typed
        """
    ).fetchall()
    return january, july


def _zone(layout: Layout, options: SourceOptions, config: FarmConfig) -> str | None:
    if layout.source == "turbines":  # Its only time is the day of commissioning.
        return "UTC"
    if options.timezone:
        return options.timezone
    is_local = (layout.stated_zone or "").lower() in ("local", "local time")
    if is_local and layout.source != "era5" and config.timezone not in (None, "UTC"):
        return config.timezone
    if layout.stated_zone:
        try:
            return time_zone(layout.stated_zone)
        except ValueError as error:
            raise FarmError(
                f"{layout.table.name} states a time zone, but {error} "
                f"Set sources.{layout.source}.timezone in farm.yml.",
                {"timezone": "UTC"},
            ) from None
    return "UTC" if layout.source == "era5" else config.timezone


def _series(layout: Layout, by_tag: bool = True) -> str:
    """SQL that is equal for the rows of one turbine, mast instrument or tag."""
    keys = [name for name in _SERIES_KEYS if name in layout.names]
    if by_tag and any(column.applies for column in layout.columns):
        keys.append("tag")
    return f"concat_ws('|', {', '.join(keys)})" if keys else "''"


def _onto_intervals(
    con: DuckDBPyConnection, layout: Layout, time: str, marks_end: bool
) -> tuple[dict[str, str], bool, list[OddStretch]]:
    """SQL for `timestamp` and `skip`, whether the rows are samples, and the stretches left out."""
    witness = next((name for name in _WITNESSES[layout.source] if name in layout.names), None)
    series, skip, stretches = _series(layout, by_tag=False), "skip", []

    def rows(series: str, more: str = "") -> str:
        return (
            f"select {series} as series, {time} as stamp{more} from typed "
            f"where problem is null and {skip} is null"
        )

    if witness:
        stretches = odd_stretches(con, rows(series, f", {witness} as value"), marks_end)
    if stretches:
        con.execute(
            "create temp table odd_stretches "
            "(odd_series varchar, first timestamp, last timestamp, minutes varchar)"
        )
        con.executemany(
            "insert into odd_stretches values (?, ?, ?, ?)",
            [(each.series, *each.bounds, each.minutes) for each in stretches],
        )
        skip = (
            "coalesce(skip, (select 'its stretch of the file has a step of ' || min(minutes) "
            f"from odd_stretches where odd_series = {series} and {time} between first and last))"
        )
        if not has_short_steps(con, rows(series, f", {witness} as value")):
            if layout.source == "mast":  # Coarse weather is still weather.
                shift_s = stretches[0].step_s * marks_end
                return {"timestamp": f"{time} - to_seconds({shift_s})"}, True, []
            raise FarmError(
                f"{layout.table.name}: its rows are {stretches[0].minutes} apart. Power curves "
                "need 10-minute records, or finer. Export it again, or remove it."
            )
    is_state_alone = layout.names - KEYS == {"toggle_state"}
    if is_state_alone and not has_short_steps(con, rows(series, ", toggle_state as value")):
        return {"timestamp": time}, True, []  # It is reported when it changes.
    step_s, holds_samples = usual_step(con, rows(_series(layout)))
    start = f"{time} - to_seconds({step_s * marks_end})"
    if not holds_samples:
        skip = (
            f"coalesce({skip}, case when {off_grid(time)} then "
            "'it lies between the 10-minute stamps of the rest of its file' end)"
        )
        start = f"time_bucket(interval 10 minutes, {start} + to_seconds({GRID_TOLERANCE_S}))"
    return {"timestamp": start, "skip": skip}, holds_samples, stretches
