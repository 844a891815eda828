"""A fit for each toggle study."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import groupby

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.fits import run_fits
from bladewatch._sql import among, literal, on_days
from bladewatch._warehouse.studies.toggles.controls import Row
from bladewatch._warehouse.studies.toggles.farm_records import RECORD, FarmRecords, Wake, narrowed
from bladewatch._warehouse.studies.toggles.members import Member
from bladewatch._warehouse.studies.toggles.placebos import EARLIER_SPANS
from bladewatch._warehouse.studies.toggles.results import Result
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY


def _numbers(*names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, pa.float64())


def _texts(*names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, pa.string())


_READING = _numbers("uplift_pct", "margin_pct")
_LISTS = {
    "parts": _texts("split") | _READING | _numbers("centre", "energy_share_pct"),
    "progress": {"day": pa.date32()} | _READING | _numbers("any_time_margin_pct"),
    "counts": _texts("outcome", "state") | {"record_count": pa.int64()},
    "findings": _texts("check_name", "status", "message") | _numbers("measured", "allowed"),
    "placebos": _texts("placebo_turbine_id")
    | {"first_day": pa.date32(), "shift_minutes": pa.int64()}
    | _READING,
    "candidates": _texts("control_id", "reason")
    | dict.fromkeys(("is_named", "is_control"), pa.bool_())
    | _numbers("distance_m", "power_correlation"),
}
SCHEMA = pa.schema(
    _texts("study_id", "scope", "turbine_id", "objection")
    | _READING
    | _numbers("error_pct", "assumed_pct", "any_time_margin_pct", "power_margin_pct")
    | _numbers("long_term_uplift_pct", "long_term_error_pct", "on_mwh", "annual_mwh")
    | dict.fromkeys(("switch_count", "record_count"), pa.int64())
    | dict.fromkeys(("is_long_term", "has_reference"), pa.bool_())
    | {"controls": pa.list_(pa.string())}
    | {name: pa.list_(pa.struct(fields)) for name, fields in _LISTS.items()}
)
# What the fit reads of the settings, so that a change in another leaves it as it was.
_SETTINGS = ("min_control_correlation", "trial_count")


def estimate_toggles(
    designs: DuckDBPyRelation,
    marks: DuckDBPyRelation,
    records: DuckDBPyRelation,
    turbines: DuckDBPyRelation,
    wake_sectors: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    """A row for each turbine of a study, one for all pooled, and one for their group."""
    listed = designs.order("study_id, is_switched desc, turbine_id").to_arrow_table().to_pylist()
    rows, fits = narrowed(records, turbines, settings), []
    for study_id, group in groupby(listed, lambda design: design["study_id"]):
        own = [*group]
        first, last = _days(own)
        names = {c["control_id"] for d in own for c in d["candidates"] if not c["objection"]}
        earliest = first - EARLIER_SPANS * (last - first + timedelta(1))
        read = rows.filter(among("turbine_id", names | {d["turbine_id"] for d in own}))
        switched = among("neighbour_id", [d["turbine_id"] for d in own if d["is_switched"]])
        wakes = wake_sectors.filter(switched).select(
            "turbine_id, neighbour_id, bearing_deg, width_deg"
        )
        arguments = (
            own,
            marks.filter(f"study_id = {literal(study_id)}"),
            read.filter(on_days("interval_start", earliest, last)),
            wakes.order("all").fetchall(),
            {name: settings[name] for name in _SETTINGS},
        )
        fits.append(partial(_fit_study, *arguments))
    return pa.concat_tables([SCHEMA.empty_table(), *run_fits("toggles", fits)])


def _days(designs: Sequence[Row]) -> tuple[date, date]:
    """Those with a state. Any one day will do for a study that has none."""
    days = [d[end] for d in designs for end in ("first_state_day", "last_state_day") if d[end]]
    return min(days, default=date(2000, 1, 1)), max(days, default=date(2000, 1, 1))


def _fit_study(
    designs: Sequence[Row],
    marks: DuckDBPyRelation,
    rows: DuckDBPyRelation,
    wakes: Sequence[Wake],
    settings: Mapping[str, float],
) -> pa.Table:
    first, last = _days(designs)
    start, count = datetime.combine(first, time()), ((last - first).days + 1) * RECORDS_PER_DAY
    farm, states = FarmRecords(rows.df(), start, count), marks.df()
    states.index = (states["interval_start"] - start) // RECORD
    members = [
        Member(d, farm, own.reindex(range(count)), wakes, settings)
        for d in designs
        for own in [states[states["turbine_id"] == d["turbine_id"]]]
    ]
    sound = [each for each in members if not each.objection]
    found = [_turbine_row(each) for each in members]
    found.append({"scope": "pooled"} | Result(sound).figures())
    if len(members) > 1:
        whole = Result(members, is_group=True).figures() if len(sound) == len(members) else {}
        found.append({"scope": "group"} | whole)
    study = {"study_id": designs[0]["study_id"]}
    return pa.Table.from_pylist([study | row for row in found], SCHEMA)


def _turbine_row(member: Member) -> Row:
    row = {
        "scope": "turbine",
        "turbine_id": member.name,
        "objection": member.objection,
        "controls": member.controls,
        "has_reference": member.around.loads.size > 0,
        "candidates": member.candidates,
        "counts": member.counts(),
        "findings": member.findings(),
        "placebos": [
            {
                "placebo_turbine_id": each.turbine_id,
                "first_day": each.started_at.date(),
                "shift_minutes": each.shift_minutes,
                "uplift_pct": each.found.uplift_pct,
                "margin_pct": each.found.margin_pct,
            }
            for each in member.placebos
        ],
    }
    return row if member.objection else row | member.energy() | Result([member]).figures()
