"""What was assumed or left out in reading a table, so that nothing is so silently."""

from collections.abc import Sequence

from bladewatch._farm.source_options import SourceOptions
from bladewatch.readers._tables.columns import KEYS
from bladewatch.readers._tables.headers import HeaderMatcher
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.missing_columns import listed
from bladewatch.readers._tables.time_steps import INTERVAL_S, OddStretch
from bladewatch.readers._tables.timing import Timing

Note = tuple[str, str]  # kind and message

NOTHING_READ = "nothing_read"
# For each source, what a file is for, and the columns that say nothing of it.
_PURPOSES = {
    "alarms": ("code or message", {"ended_at", "duration"}),
    "maintenance": ("description or category", {"ended_at", "billed_at", "date_source"}),
    "era5": ("weather", {"latitude", "longitude"}),
    "mast": ("measurement", {"mast_id", "height_m", "sensor"}),
}
_EXAMPLES = {"alarms": "message", "maintenance": "description"}
_STRETCHES_NAMED = 5


def table_notes(
    layout: Layout, options: SourceOptions, timing: Timing, line_count: int
) -> list[Note]:
    notes = []
    if encoding := layout.table.assumed_encoding:
        notes.append((
            "assumed_encoding",
            f"Not UTF-8, and read as {encoding}. If accented letters look wrong, set "
            f"sources.{layout.source}.encoding in farm.yml.",
        ))  # fmt: skip
    if timing.assumed_utc:
        notes.append((
            "assumed_timezone",
            "Times without an offset were read as UTC. State `timezone` in farm.yml, also if it "
            "is UTC.",
        ))  # fmt: skip
    if timing.doubtful_times and layout.source == "toggles":
        notes.append((
            "ambiguous_time",
            "Some switches lie in an hour that the clock repeated or skipped, and the order of the "
            "rows does not say when they were. The time in doubt has no state. Write the times in "
            "UTC, or with their offsets.",
        ))  # fmt: skip
    elif timing.doubtful_times:
        notes.append((
            "ambiguous_time",
            "Some events start or end in the hour that the clock repeats in autumn. Each was "
            "given its longest reading.",
        ))  # fmt: skip
    if layout.source == "curtailment" and "turbine_id" not in layout.names and line_count:
        notes.append((
            "whole_farm_curtailment",
            "No column names a turbine, so every row counts for the whole farm.",
        ))  # fmt: skip
    if layout.source == "scada" and not line_count:
        notes.append(("empty_file", "There is a header, but no rows."))
    return notes + _nothing_read(layout, options) + _other_steps(layout, timing.odd_stretches)


def _nothing_read(layout: Layout, options: SourceOptions) -> list[Note]:
    source = layout.source
    if source not in _PURPOSES:
        return []
    purpose, idle = _PURPOSES[source]
    if any(c.indexes for p in layout.parts for n, c in p.items() if n not in KEYS | idle):
        return []
    matcher = HeaderMatcher(source, options)
    unread = [header for header in layout.unused_headers if not matcher.is_refused(header)]
    if not unread:
        return []
    message = (
        f"No {purpose} was read. The unread columns are: {listed(unread)}. Map the right ones "
        f"under sources.{source}.columns in farm.yml, as `Your name: "
        f"{_EXAMPLES.get(source, 'wind_speed_ms')}`."
    )
    return [(NOTHING_READ, message)]


def _other_steps(layout: Layout, stretches: Sequence[OddStretch]) -> list[Note]:
    together: dict[tuple[str, str, str], list[OddStretch]] = {}
    for each in stretches:
        key = f"{each.first:%Y-%m-%d}", f"{each.last:%Y-%m-%d}", each.minutes
        together.setdefault(key, []).append(each)
    messages = []
    for (*_, minutes), group in list(together.items())[:_STRETCHES_NAMED]:
        first, last = min(each.first for each in group), max(each.last for each in group)
        names = sorted({each.series for each in group})
        whose = f" of {listed(names)}" if layout.source == "scada" else ""
        remedy = "Move them to a file of their own, which is then read with its own step."
        if group[0].step_s > INTERVAL_S and layout.source == "scada":
            remedy = (
                "Power curves need 10-minute records, or finer: export those dates again, into "
                "this file or another, and remove these rows."
            )
        messages.append(
            f"From {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC, the rows{whose} are "
            f"{minutes} apart, unlike the rest. They are set aside. {remedy}"
        )
    if (more := len(together) - _STRETCHES_NAMED) > 0:
        messages[-1] += f" The table rows_set_aside has {more} more such stretches."
    return [("other_time_step", message) for message in messages]
