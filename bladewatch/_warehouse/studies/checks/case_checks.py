"""Every check for each case of a study. Trials have none."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import timedelta
from math import inf

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.studies.cases.case_fits import fit_cases
from bladewatch._warehouse.studies.cases.cases import Case, read_cases
from bladewatch._warehouse.studies.checks.findings import Finding, skip
from bladewatch._warehouse.studies.checks.meter import check_full_load
from bladewatch._warehouse.studies.checks.nacelle import ANGLE_COLUMNS, check_nacelle
from bladewatch._warehouse.studies.checks.profiles import PART, profile
from bladewatch._warehouse.studies.checks.unevenness import (
    check_day_and_night,
    check_direction,
    check_trend,
)
from bladewatch._warehouse.studies.checks.views import read_views
from bladewatch._warehouse.studies.neighbour_records import NeighbourSource

CHECKS = ("direction", "day_and_night", "full_load", "nacelle", "trend")
# A judgement: nine months on either side of any date reach into a winter.
_STORM_REACH = timedelta(274)
# A judgement: with a wider limit, a meter that is off by 4 % often passes.
_CALM_LIMIT_PCT = 2.5
_FINDING = pa.struct(
    dict.fromkeys(("check_name", "status", "message", "suspect"), pa.string())
    | {"measured": pa.float64(), "allowed": pa.float64(), "is_foreign": pa.bool_()}
)
_SCHEMA = pa.schema(
    {"case_id": pa.int64(), "findings": pa.list_(_FINDING), "parts": pa.list_(PART)}
)


def check_cases(
    cases: DuckDBPyRelation,
    records: DuckDBPyRelation,
    flagged: DuckDBPyRelation,
    turbines: DuckDBPyRelation,
    energies: DuckDBPyRelation,
    limits: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    angles = flagged.filter("exclusion_reason is null").select(*ANGLE_COLUMNS)
    places = turbines.select("turbine_id, coalesce(longitude, 0) as longitude")
    limited = energies.filter("covered_energy_pct between 1 and 99")
    covered = limited.select("case_id, round(covered_energy_pct) / 100 as share")
    caps = limits.filter("binding_ms is not null").select(
        "turbine_id, first_day, last_day, flat_top_load"
    )
    return run_checks(read_cases(cases), records, angles, places, covered, caps, settings)


def run_checks(
    cases: list[Case],
    records: DuckDBPyRelation,
    angles: DuckDBPyRelation,
    places: DuckDBPyRelation,
    covered: DuckDBPyRelation,
    caps: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    """Periods that are too calm to show a meter borrow the storms on either side of them."""
    inputs = records, angles, places, covered, caps, settings
    rows = fit_cases("study_checks", _check, cases, *inputs).to_pylist()
    place = CHECKS.index("full_load")
    findings = {row["case_id"]: row["findings"] for row in rows}
    limits = {case_id: each[place]["allowed"] or inf for case_id, each in findings.items()}
    calm = [
        wider
        for case in cases
        if findings[case.case_id][place]["status"] != "failed"
        and limits[case.case_id] > _CALM_LIMIT_PCT
        and (wider := _widened(case)) != case
    ]
    widely = fit_cases("full_load_checks", _check_widely, calm, records, caps, settings)
    for row in widely.to_pylist():
        [found] = row["findings"]
        if found["status"] == "failed" or found["allowed"] < limits[row["case_id"]]:
            findings[row["case_id"]][place] = found
    return pa.Table.from_pylist(rows, _SCHEMA)


def _widened(case: Case) -> Case:
    return replace(
        case,
        before_first_day=min(case.before_first_day, case.before_last_day - _STORM_REACH),
        after_last_day=max(case.after_last_day, case.after_first_day + _STORM_REACH),
    )


def _check_widely(
    cases: list[Case],
    records: DuckDBPyRelation,
    caps: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    source, rows = NeighbourSource(records, settings), []
    for case in cases:
        views, _ = read_views(case, source)
        if views and (found := check_full_load(case, source, views, caps)).status != "skipped":
            message = f"{found.message} The periods were too calm, so this looks beyond them."
            finding = asdict(found) | {"check_name": "full_load", "message": message}
            rows.append({"case_id": case.case_id, "findings": [finding]})
    return pa.Table.from_pylist(rows, _SCHEMA)


def _check(
    cases: list[Case],
    records: DuckDBPyRelation,
    angles: DuckDBPyRelation,
    places: DuckDBPyRelation,
    covered: DuckDBPyRelation,
    caps: DuckDBPyRelation,
    settings: Mapping[str, float],
) -> pa.Table:
    source, longitudes, rows = NeighbourSource(records, settings), dict(places.fetchall()), []
    shares = dict(covered.fetchall())
    for case in cases:
        views, reason = read_views(case, source)
        found: list[Finding] = [skip(reason)] * len(CHECKS)
        if views:
            found = [
                check_direction(views, shares.get(case.case_id, 1)),
                check_day_and_night(views, shares.get(case.case_id, 1)),
                check_full_load(case, source, views, caps),
                check_nacelle(case, angles, views),
                check_trend(views),
            ]
        findings = [asdict(f) | {"check_name": n} for n, f in zip(CHECKS, found, strict=True)]
        parts = list(profile(views, longitudes.get(case.turbine_id, 0)))
        rows.append({"case_id": case.case_id, "findings": findings, "parts": parts})
    return pa.Table.from_pylist(rows, _SCHEMA)
