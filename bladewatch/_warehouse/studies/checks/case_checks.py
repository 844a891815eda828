"""Every check for each case of a study. Trials have none."""

from collections.abc import Mapping
from dataclasses import asdict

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
    settings: Mapping[str, float],
) -> pa.Table:
    angles = flagged.filter("exclusion_reason is null").select(*ANGLE_COLUMNS)
    places = turbines.select("turbine_id, coalesce(longitude, 0) as longitude")
    limited = energies.filter("covered_energy_pct between 1 and 99")
    covered = limited.select("case_id, round(covered_energy_pct) / 100 as share")
    inputs = records, angles, places, covered, settings
    return fit_cases("study_checks", _check, read_cases(cases), *inputs)


def _check(
    cases: list[Case],
    records: DuckDBPyRelation,
    angles: DuckDBPyRelation,
    places: DuckDBPyRelation,
    covered: DuckDBPyRelation,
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
                check_full_load(case, source, views),
                check_nacelle(case, angles, views),
                check_trend(views),
            ]
        findings = [asdict(f) | {"check_name": n} for n, f in zip(CHECKS, found, strict=True)]
        parts = list(profile(views, longitudes.get(case.turbine_id, 0)))
        rows.append({"case_id": case.case_id, "findings": findings, "parts": parts})
    return pa.Table.from_pylist(rows, _SCHEMA)
